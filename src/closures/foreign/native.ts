import koffi from "koffi";

/** Fortran keeps large local arrays on the stack. This is the most that koffi allows. */
const STACK_BYTES = 16 * 1024 * 1024;
// The solver's bundle has a second copy of this module, which loads when it is too late to configure.
if (koffi.config().sync_stack_size !== STACK_BYTES)
  koffi.config({ ...koffi.config(), sync_stack_size: STACK_BYTES });

/** The symbols of this process, the C library's among them. */
const own = koffi.load(null);
const [PROT_READ_WRITE, MAP_SHARED, F_SETFD, FD_CLOEXEC] = [3, 1, 2, 1];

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

/** Blocks until a child has ended. Returns its exit code, or 128 plus its signal. */
export function waitFor(pid: number): number {
  const status = new Int32Array(1);
  own.func("int waitpid(int, void *, int)")(pid, status, 0);
  return status[0] & 0x7f ? 128 + (status[0] & 0x7f) : (status[0] >> 8) & 0xff;
}

/** The descriptor to which the tracer logs, or 0 for none. Nothing if the tracer is not loaded. */
export function tracerSwitch(): Int32Array | undefined {
  try {
    return new Int32Array(koffi.view(own.symbol("bulbcheck_trace_to"), 4));
  } catch {
    return undefined;
  }
}
