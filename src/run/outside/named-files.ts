// The programs and files that a command names. They go into its cache key. A file that is wrongly included
// costs at most a needless run, but one that is missed can leave a stale result.

import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { unlessThrown } from "../../errors.ts";
import { realPath } from "../../files.ts";
import { headOf } from "../../tables/text-file.ts";

/** What is searched when there is no PATH. */
const DEFAULT_PATH = "/usr/bin:/bin";
/** What may stand around a file's name, as in --config=a.par, a.dat,b.dat, @args, a.h5:/group or a shell's line. */
const PIECE = /[^\s=,:;@"'`()[\]{}<>|&]+/g;
/** A name may hold such characters itself. It is looked for across this many pieces. */
const MOST_PIECES = 6;
const SHELL = /\b(ba|da|k|z|t?c)?sh\b/;

// /dev/stdout and /proc/self lead to other files in every process, so they do not count.
const isFile = (path: string): boolean =>
  !/^\/(proc|sys|dev(?!\/shm))\//.test(path) &&
  unlessThrown(() => Boolean(statSync(path, { throwIfNoEntry: false })?.isFile()), false);

export const isProgram = (path: string): boolean =>
  isFile(path) && unlessThrown(() => accessSync(path, constants.X_OK), "denied") !== "denied";

/** A text as a shell would read it, with the values of variables, and without the files that it writes to after >. */
function expanded(text: string): string {
  return text
    .replace(/>[>|&]?\s*("[^"]*"|'[^']*'|[^\s;&|]+)|\{(problem|out)\}/g, ";")
    .replace(/\$\{(\w+)\}|\$(\w+)/g, (whole, braced, bare) => process.env[braced ?? bare] ?? whole)
    .replace(/(?<![^\s=:])~(?=\/)/g, () => homedir());
}

/** Every part of a text that may be a file's name. */
function namesIn(text: string): string[] {
  const read = expanded(text);
  const pieces = [...read.matchAll(PIECE)];
  return pieces.flatMap(({ 0: piece, index }, i) => {
    // An option's value may follow its letters with nothing between, as in -Ifile.
    const letters = /^-[A-Za-z]+/.exec(piece)?.[0].length ?? 0;
    const starts = Array.from({ length: letters + 1 }, (_, k) => index + k);
    const ends = pieces.slice(i, i + MOST_PIECES).map((last) => last.index + last[0].length);
    if (i + MOST_PIECES >= pieces.length) ends.push(read.length);
    return starts.flatMap((start) => ends.map((end) => read.slice(start, end)));
  });
}

/** A script's #! line, and the rest of it if a shell reads it. Both are empty for any other file. */
function scriptOf(path: string): { interpreter: string; body: string } {
  let interpreter = "";
  try {
    interpreter = /^#!(.*)/.exec(headOf(path, 256).toString())?.[1] ?? "";
    const isShell = SHELL.test(interpreter) || /\.(ba)?sh$/.test(path);
    return { interpreter, body: isShell ? readFileSync(path, "utf8").replace(/(^|\s)#.*/g, "") : "" };
  } catch {
    return { interpreter, body: "" };
  }
}

/**
 * The paths of the files that a command's words name, of the interpreters of scripts, and of the programs that shell
 * scripts name. Every word is also looked for on the PATH, so no list of launchers such as mpirun is needed.
 */
export function namedFiles(command: string[], folder: string): string[] {
  // As in `env PATH=build code`, the command may search folders of its own.
  const searchPaths = [
    process.env.PATH ?? DEFAULT_PATH,
    ...command.flatMap((word) => /\bPATH=(.*)/.exec(word)?.[1].split(/[\s;]/, 1) ?? []),
  ];
  const onPath = (name: string): string[] =>
    searchPaths.flatMap(
      (list) =>
        list
          .split(":")
          .map((entry) => resolve(folder, entry, name))
          .find(isProgram) ?? [],
    );
  const [found, tried] = [new Set<string>(), new Set<string>()];
  const take = (names: string[], counts: (path: string) => boolean): void => {
    for (const name of new Set(names)) {
      if (counts(resolve(folder, name))) found.add(resolve(folder, name));
      if (!tried.has(name) && !/[\s/]/.test(name)) for (const path of onPath(name)) found.add(path);
      tried.add(name);
    }
  };
  take([...command, ...command.flatMap(namesIn)], isFile);
  // The loop also reaches the files that it adds.
  for (const path of found) {
    const { interpreter, body } = scriptOf(path);
    take(namesIn(interpreter), isFile);
    const words = expanded(body).match(PIECE) ?? [];
    // A wrapper often finds its program from its own folder, as $HERE/code or $(dirname "$0")/code.
    const tails = words.flatMap((word) => /^(?:\$\w+)?(\/.+)/.exec(word)?.[1] ?? []);
    take([...words, ...tails.map((tail) => join(dirname(realPath(path)), tail))], isProgram);
  }
  return [...found];
}
