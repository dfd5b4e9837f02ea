import { fstatSync, readFileSync, readSync } from "node:fs";
import { type ReadKind, ReadLog, type Reads } from "../reads/record.ts";
import { DESCRIPTOR } from "./isolated.ts";

/** The first letter of a record in the log, as tracer.c and python_reads.py write them. */
const LETTERS: Record<string, ReadKind> = {
  f: "file",
  m: "file",
  i: "installed",
  d: "folder",
  v: "variable",
  e: "variables",
};
/** The system's own libraries may differ between a cluster's nodes, and count as part of the machine. */
const SYSTEM = /^\/(usr\/)?lib(32|64)?\//;
/** Ours are named by their content, and their times change with use. */
const OWN_BUILD = /\/[0-9a-f]{40}\.so\b/;

/** The shared libraries that a process has loaded, but for the system's. Empty where there is no /proc. */
export function loadedLibraries(pid: number): string[] {
  try {
    const paths = readFileSync(`/proc/${pid}/maps`, "utf8").match(/(?<= r-xp .* )\/.*$/gm) ?? [];
    return [...new Set(paths)].filter(
      (path) => !SYSTEM.test(path) && !OWN_BUILD.test(path) && /\.so\b/.test(path),
    );
  } catch {
    return [];
  }
}

/** What the closure in this isolated process has read so far, with the libraries that it brought in and the variables that chose them. */
export function tracedReads(libraries: string[], variables: string[], unfollowed?: string): Reads {
  const log = new ReadLog();
  const bytes = Buffer.alloc(fstatSync(DESCRIPTOR.reads).size);
  readSync(DESCRIPTOR.reads, bytes, 0, bytes.length, 0);
  for (const record of new Set(bytes.toString().split("\0").slice(0, -1))) {
    const [letter, name] = [record[0], record.slice(1)];
    if (letter in LETTERS) log.note(LETTERS[letter], name, performance.timeOrigin);
    else log.cannotFollow(name);
    // Paths arrive absolute, and may have been made from the working folder.
    if (letter === "f" || letter === "d") log.note("cwd", "");
  }
  for (const path of libraries) log.note("installed", path);
  for (const name of variables) log.note("variable", name);
  if (unfollowed) log.cannotFollow(unfollowed);
  return log.reads;
}
