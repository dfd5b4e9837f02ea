import { spawn } from "node:child_process";
import { closeSync, writeFileSync } from "node:fs";
import { blockingPipe, mapNumbers, pipeEnd, stayOnCore, waitFor } from "./native.ts";
import { scratchFile } from "./scratch-file.ts";
import { supportPath } from "./support-files.ts";

/** Otherwise glibc gives NumPy's temporary arrays back to the system after each call, and a tensor's are large. */
const KEPT_HEAP = { MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TRIM_THRESHOLD_: String(2 ** 26) };

/**
 * The solver and Python take turns, and waking an idle core for each turn costs more than a short call does. So both
 * keep to one core. They are let go for a few calls in each cycle, so that the system can move them to a freer one.
 */
const CYCLE = { calls: 2000, free: 20 };
/** A longer call does not feel the cost, and may start threads, which would inherit the one core. */
const SHORT_CALL_MS = 1;

/** What a closure did wrong, in words that follow its name. */
export interface Trouble {
  error: string;
  traceback?: string;
}

/** support/python_host.py in the user's interpreter, which shares the arrays' memory with us and takes turns over pipes. */
export class PythonProcess {
  private readonly pid: number;
  private readonly write: ReturnType<typeof pipeEnd>;
  private readonly read: ReturnType<typeof pipeEnd>;
  private readonly header = new Int32Array(2);
  private readonly headerBytes = Buffer.from(this.header.buffer);
  private readonly sharedFile = scratchFile();
  private shared = new ArrayBuffer(0);
  private calls = 0;
  private freedMs = 0;
  private tie?: ReturnType<typeof stayOnCore>;

  constructor(interpreter: string) {
    const [requests, replies] = [blockingPipe(), blockingPipe()];
    const child = spawn(interpreter, ["-u", "-B", supportPath("python_host.py")], {
      // Solves run side by side, one to a core.
      env: { OMP_NUM_THREADS: "1", ...KEPT_HEAP, ...process.env },
      stdio: ["ignore", 1, 2, requests.read, replies.write, this.sharedFile],
    }).on("error", () => {
      // Told below, since we never return to the event loop in time.
    });
    if (child.pid === undefined) throw new Error(`the Python interpreter ${interpreter} cannot be started.`);
    this.pid = child.pid;
    closeSync(requests.read);
    closeSync(replies.write);
    this.write = pipeEnd("write", requests.write);
    this.read = pipeEnd("read", replies.read);
    process.on("exit", () => {
      // Python then ends in its own way, and flushes the closure's files.
      closeSync(requests.write);
      waitFor(this.pid);
    });
  }

  /** Calls a method of the host. */
  ask<Reply>(method: string, args: object = {}): Reply {
    return this.exchange(0, Buffer.from(JSON.stringify([method, args]))) as Reply;
  }

  /** Prepares calls of one size. Their inputs and results lie in the memory that is returned. */
  plan(plan: object, bytes: number): { tag: number; memory: ArrayBuffer } {
    if (bytes > this.shared.byteLength) {
      // The room is written, and not just reserved, so that a full disk gives an error now and not a crash later.
      writeFileSync(this.sharedFile, new Uint8Array(2 * bytes));
      this.shared = mapNumbers(this.sharedFile, bytes / 4).buffer as ArrayBuffer;
    }
    return { tag: this.ask("plan", { ...plan, size: this.shared.byteLength }), memory: this.shared };
  }

  /** Makes one planned call. Returns the count of results that the function gave, or else what it did wrong. */
  call(tag: number): number | Trouble {
    const turn = this.calls++ % CYCLE.calls;
    if (turn === 0) {
      this.tie?.release();
      if (this.tie) this.ask("keep_to", { core: null });
      [this.tie, this.freedMs] = [undefined, performance.now()];
    } else if (turn === CYCLE.free && performance.now() - this.freedMs < CYCLE.free * SHORT_CALL_MS) {
      this.tie = stayOnCore();
      if (this.tie) this.ask("keep_to", { core: this.tie.core });
    }
    return this.exchange(tag) as number | Trouble;
  }

  /**
   * A message is two 32-bit numbers, a tag and a size in bytes, and then that much JSON. A planned call that succeeds
   * has no JSON in either direction. Its reply's tag is the count of results.
   */
  private exchange(tag: number, json?: Buffer): unknown {
    const { header, headerBytes } = this;
    header[0] = tag;
    header[1] = json?.length ?? 0;
    if (this.write(headerBytes) && json) this.write(json);
    this.receive(headerBytes);
    return header[1] ? JSON.parse(this.receive(Buffer.alloc(header[1])).toString()) : header[0];
  }

  private receive(into: Buffer): Buffer {
    // If Python has died, this process ends as it did, which tells whoever is watching.
    return this.read(into) ? into : process.exit(waitFor(this.pid));
  }
}
