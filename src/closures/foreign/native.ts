import { readFileSync } from "node:fs";
import { constants } from "node:os";
import koffi from "koffi";
import type { Ending } from "./process-group.ts";

/** Fortran keeps large local arrays on the stack. This is the most that koffi allows. */
const STACK_BYTES = 16 * 1024 * 1024;
// The solver's bundle has a second copy of this module, which loads when it is too late to configure.
if (koffi.config().sync_stack_size !== STACK_BYTES)
  koffi.config({ ...koffi.config(), sync_stack_size: STACK_BYTES });

/** The symbols of this process, the C library's among them. */
const own = koffi.load(null);
const [PROT_READ_WRITE, MAP_SHARED, F_SETFD, FD_CLOEXEC] = [3, 1, 2, 1];

let affinity: Record<"where" | "get" | "set", ReturnType<typeof own.func>> | undefined;

export { koffi };

/** A file's numbers as memory: what is written there is in the file at once, even if we then crash. */
export function mapNumbers(descriptor: number, count: number): Float64Array {
  const mmap = own.func("intptr_t mmap(void *, size_t, int, int, int, int64_t)");
  const address = BigInt(mmap(null, 8 * count, PROT_READ_WRITE, MAP_SHARED, descriptor, 0));
  if (address === -1n) throw new Error(`mmap failed with error ${koffi.errno()}.`);
  return new Float64Array(koffi.view(address, 8 * count));
}

/** Node's own pipes do not block, and a solver must wait for its closure without returning. */
export function blockingPipe(): { read: number; write: number } {
  const ends = new Int32Array(2);
  if (own.func("int pipe(void *)")(ends)) throw new Error(`pipe failed with error ${koffi.errno()}.`);
  for (const end of ends) own.func("int fcntl(int, int, ...)")(end, F_SETFD, "int", FD_CLOEXEC);
  return { read: ends[0], write: ends[1] };
}

/**
 * Returns a function that reads or writes all of some bytes at one end of a blocking pipe. It gives false if the other
 * end is closed. Node's own calls would add about a microsecond to each call of a closure.
 */
export function pipeEnd(verb: "read" | "write", descriptor: number): (bytes: Uint8Array) => boolean {
  const move = own.func(`int ${verb}(int, void *, size_t)`);
  return (bytes) => {
    for (let done = 0; done < bytes.length; ) {
      const count = move(descriptor, done ? bytes.subarray(done) : bytes, bytes.length - done);
      if (count > 0) done += count;
      else if (!count || koffi.errno() !== constants.errno.EINTR) return false;
    }
    return true;
  };
}

/** Blocks until a child has ended. Returns its exit code, or 128 plus its signal. */
export function waitFor(pid: number): number {
  const status = new Int32Array(1);
  own.func("int waitpid(int, void *, int)")(pid, status, 0);
  return status[0] & 0x7f ? 128 + (status[0] & 0x7f) : (status[0] >> 8) & 0xff;
}

/** Makes this process the parent of each descendant whose own parent ends. Linux only. */
export function adoptOrphans(): void {
  const PR_SET_CHILD_SUBREAPER = 36;
  if (process.platform === "linux")
    own.func("int prctl(int, long, long, long, long)")(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0);
}

/** Blocks, and gives the end of each child in turn, until this process has none. */
export function* childEndings(): Generator<Ending & { pid: number }> {
  const [wait, status] = [own.func("int waitpid(int, void *, int)"), new Int32Array(1)];
  for (;;) {
    const pid = wait(-1, status, 0);
    if (pid < 0 && koffi.errno() === constants.errno.EINTR) continue;
    if (pid < 0) return;
    const number = status[0] & 0x7f;
    const [signal = null] = Object.entries(constants.signals).find(([, each]) => each === number) ?? [];
    yield { pid, code: number ? 128 + number : (status[0] >> 8) & 0xff, signal: signal as Ending["signal"] };
  }
}

/** Whether a loaded library defines a plain name that this process has too, and that Linux would give it in place of its own. */
export function isOverruled(path: string): boolean {
  if (process.platform !== "linux") return false;
  const [RTLD_LAZY, find] = [1, own.func("uintptr_t dlsym(uintptr_t, const char *)")];
  const handle = own.func("uintptr_t dlopen(const char *, int)")(path, RTLD_LAZY);
  const [describe, info] = [own.func("int dladdr(uintptr_t, void *)"), new BigUint64Array(4)];
  const homeOf = (address: unknown): unknown => describe(address, info) && koffi.decode.string(info[0]);
  const names = new Set(readFileSync(path, "latin1").match(/(?<=\0)[a-z]\w{1,30}(?=\0)/g));
  const found = [...names].some((name) => find(0, name) && homeOf(find(handle, name)) === path);
  own.func("int dlclose(uintptr_t)")(handle);
  return found;
}

/** Ties this thread to the core that it is on, and returns that core's number and how to undo it. Linux only. */
export function stayOnCore(): { core: number; release(): void } | undefined {
  if (process.platform !== "linux") return undefined;
  affinity ??= {
    where: own.func("int sched_getcpu()"),
    get: own.func("int sched_getaffinity(int, size_t, void *)"),
    set: own.func("int sched_setaffinity(int, size_t, void *)"),
  };
  const { where, get, set } = affinity;
  const [allowed, one, core] = [new Uint8Array(512), new Uint8Array(512), where() as number];
  one[core >> 3] = 1 << (core & 7);
  if (get(0, allowed.length, allowed) || set(0, one.length, one)) return undefined;
  return { core, release: () => set(0, allowed.length, allowed) };
}
