import { createRequire, syncBuiltinESMExports } from "node:module";
import { basename, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { packagePath } from "../../package-root.ts";
import { type ReadKind, ReadLog, type Reads } from "./record.ts";

type Callable = (...args: unknown[]) => unknown;
type Caller = "closure" | "loader" | "harness";

const READERS: [ReadKind, string[]][] = [
  ["file", ["readFile", "open", "createReadStream", "openAsBlob", "exists", "access", "stat", "lstat"]],
  ["folder", ["readdir", "opendir"]],
];
const PROGRAMS = ["spawn", "exec", "execFile", "fork"];
const OWN_CODE = packagePath("dist") + sep;
const LOADER = `${sep}node_modules${sep}jiti${sep}`;
const WRITE_ONLY = /^[wa]x?s?$|^w/;

const pathOf = (place: unknown): string =>
  place instanceof URL || String(place).startsWith("file:") ? fileURLToPath(place as URL) : String(place);

/** Who called `hook`: the nearest frame outside Node itself. */
function callerOf(hook: Callable): Caller {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder = {} as { stack: NodeJS.CallSite[] };
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: 30 });
  Error.captureStackTrace(holder, hook);
  const files = holder.stack.map((site) => site.getFileName() ?? (site.isEval() ? "eval" : "node:"));
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  const file = files.find((name) => !name.startsWith("node:"));
  if (file === undefined || pathOf(file).startsWith(OWN_CODE)) return "harness";
  return file.includes(LOADER) ? "loader" : "closure";
}

/**
 * Notes the files and variables that closures read on this thread. There is one log for them all, since a
 * module that two closures share may read a file for the first and remember it for the second.
 */
class ThreadReads {
  readonly log = new ReadLog();
  /** Files that a closure's source hash covers already. */
  readonly sources = new Set<string>();
  private busy = false;

  constructor() {
    const require = createRequire(packagePath("package.json"));
    const fs = require("node:fs");
    for (const [kind, names] of READERS) {
      for (const name of names.flatMap((plain) => [plain, `${plain}Sync`])) {
        for (const owner of [fs, fs.promises]) {
          this.wrap(owner, name, (caller, [place, flags]) => {
            if (typeof place === "number" || (name.startsWith("open") && WRITE_ONLY.test(String(flags))))
              return;
            if (caller === "closure") this.data(kind, pathOf(place), flags);
            else if (name === "readFileSync") this.module(pathOf(place));
          });
        }
      }
    }
    const opaque = (owner: object, name: string, what: string): void =>
      this.wrap(owner, name, (caller) => {
        if (caller === "closure" || name === "dlopen") this.log.cannotFollow(what);
      });
    for (const name of PROGRAMS.flatMap((plain) => [plain, `${plain}Sync`]))
      opaque(require("node:child_process"), name, "runs another program");
    opaque(require("node:worker_threads"), "Worker", "starts a thread");
    opaque(require("node:net").Socket.prototype, "connect", "uses the network");
    opaque(globalThis, "fetch", "uses the network");
    opaque(process, "dlopen", "loads a native addon");
    this.watchVariables();
    syncBuiltinESMExports();
  }

  private data(kind: ReadKind, path: string, options: unknown): void {
    if (kind === "folder" && (options as { recursive?: boolean } | undefined)?.recursive)
      this.log.cannotFollow("lists a tree of folders");
    this.log.note(kind, path);
    // An absolute path may have been made from the working folder.
    this.log.note("cwd", "");
  }

  /** The loader also reads its own code and its cache of compiled files. */
  private module(path: string): void {
    const own = path.includes(`${sep}jiti${sep}`) || basename(path) === "package.json";
    if (!own && !this.sources.has(path)) this.log.note("file", path);
  }

  private heard(hook: Callable, note: (caller: Caller) => void): void {
    if (this.busy) return;
    this.busy = true;
    try {
      const caller = callerOf(hook);
      if (caller !== "harness") note(caller);
    } catch {
      // A malformed argument is for the real function to refuse.
    } finally {
      this.busy = false;
    }
  }

  private wrap(owner: object, name: string, note: (caller: Caller, args: unknown[]) => void): void {
    const real = Reflect.get(owner, name);
    if (typeof real !== "function") return;
    const apply = (target: Callable, self: unknown, args: unknown[]): unknown => {
      this.heard(apply as Callable, (caller) => note(caller, args));
      return Reflect.apply(target, self, args);
    };
    const construct = (target: Callable, args: unknown[], derived: Callable): object => {
      this.heard(construct as Callable, (caller) => note(caller, args));
      return Reflect.construct(target, args, derived);
    };
    Reflect.set(owner, name, new Proxy(real, { apply, construct }));
  }

  private watchVariables(): void {
    const real = process.env;
    /** What a closure set itself is no input. */
    const written = new Set<string | symbol>();
    const trap = (name: "get" | "has" | "getOwnPropertyDescriptor" | "ownKeys"): Callable => {
      const hook: Callable = (_, key = "") => {
        const kind = name === "ownKeys" ? "variables" : "variable";
        if (typeof key === "string" && !written.has(key) && !this.log.has(kind, key))
          this.heard(hook, (caller) => caller === "closure" && this.log.note(kind, key));
        return (Reflect[name] as Callable)(real, key);
      };
      return hook;
    };
    process.env = new Proxy(real, {
      get: trap("get"),
      has: trap("has"),
      getOwnPropertyDescriptor: trap("getOwnPropertyDescriptor"),
      ownKeys: trap("ownKeys"),
      set: (_, key, value) => written.add(key) && Reflect.set(real, key, value),
    } as ProxyHandler<NodeJS.ProcessEnv>);
  }
}

let thread: ThreadReads | undefined;

/** Starts to follow this thread's reads, before a closure made of these files is run. Returns how to ask for them. */
export function followReads(sources: Iterable<string>): () => Reads {
  thread ??= new ThreadReads();
  const { log } = thread;
  for (const file of sources) thread.sources.add(file);
  return () => log.reads;
}
