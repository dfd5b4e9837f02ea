import { spawn } from "node:child_process";
import { closeSync, readSync, writeSync } from "node:fs";
import { codeOf } from "../../errors.ts";
import { blockingPipe, stayOnCore, waitFor } from "./native.ts";
import { supportPath } from "./support-files.ts";

/** A message is two 32-bit numbers, its tag and its size in bytes, and then its body. The tag 0 is JSON. */
const HEADER = 8;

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

/** support/python_host.py in the user's interpreter, spoken to over pipes without leaving the solver. */
export class PythonProcess {
  private readonly pid: number;
  private readonly requests: number;
  private readonly replies: number;
  private inbox = Buffer.alloc(1 << 16);
  private readonly memories: Uint8Array[] = [];
  private calls = 0;
  private freedMs = 0;
  private tie?: ReturnType<typeof stayOnCore>;

  constructor(interpreter: string) {
    const [requests, replies] = [blockingPipe(), blockingPipe()];
    const child = spawn(interpreter, ["-u", "-B", supportPath("python_host.py")], {
      // Solves run side by side, one to a core.
      env: { OMP_NUM_THREADS: "1", ...process.env },
      stdio: ["ignore", 1, 2, requests.read, replies.write],
    }).on("error", () => {
      // Told below, since we never return to the event loop in time.
    });
    if (child.pid === undefined) throw new Error(`the Python interpreter ${interpreter} cannot be started.`);
    this.pid = child.pid;
    closeSync(requests.read);
    closeSync(replies.write);
    this.requests = requests.write;
    this.replies = replies.read;
    process.on("exit", () => {
      // Python then ends in its own way, and flushes the closure's files.
      closeSync(this.requests);
      waitFor(this.pid);
    });
  }

  /** Calls a method of the host. */
  ask<Reply>(method: string, args: object = {}): Reply {
    const body = Buffer.from(JSON.stringify([method, args]));
    return this.exchange(
      Buffer.concat([new Uint8Array(Int32Array.of(0, body.length).buffer), body]),
    ) as Reply;
  }

  /** Prepares calls of one size. Their inputs and results lie in the memory that is returned. */
  plan(plan: object, bytes: number): { tag: number; memory: ArrayBuffer } {
    const tag = this.ask<number>("plan", { ...plan, size: bytes });
    const memory = new ArrayBuffer(bytes);
    this.memories[tag] = new Uint8Array(memory);
    return { tag, memory };
  }

  /** Makes one planned call. Returns whether the function gave results, or else what it did wrong. */
  call(tag: number): boolean | Trouble {
    const turn = this.calls++ % CYCLE.calls;
    if (turn === 0) {
      this.tie?.release();
      if (this.tie) this.ask("keep_to", { core: null });
      [this.tie, this.freedMs] = [undefined, performance.now()];
    } else if (turn === CYCLE.free && performance.now() - this.freedMs < CYCLE.free * SHORT_CALL_MS) {
      this.tie = stayOnCore();
      if (this.tie) this.ask("keep_to", { core: this.tie.core });
    }
    const memory = this.memories[tag];
    const reply = this.exchange(
      Buffer.concat([new Uint8Array(Int32Array.of(tag, memory.length).buffer), memory]),
    );
    if (!(reply instanceof Uint8Array)) return reply as Trouble;
    memory.set(reply);
    return reply.length > 0;
  }

  private exchange(message: Uint8Array): unknown {
    try {
      for (let sent = 0; sent < message.length; ) sent += writeSync(this.requests, message, sent);
    } catch (error) {
      if (codeOf(error) !== "EPIPE") throw error;
    }
    let size = HEADER;
    for (let held = 0; held < size; ) {
      const more = readSync(this.replies, this.inbox, held, this.inbox.length - held, null);
      // Python has died. This process ends as it did, which tells whoever is watching.
      if (!more) process.exit(waitFor(this.pid));
      held += more;
      if (held >= HEADER) size = HEADER + this.inbox.readInt32LE(4);
      if (size > this.inbox.length) this.grow(size);
    }
    return this.inbox.readInt32LE(0)
      ? this.inbox.subarray(HEADER, size)
      : JSON.parse(this.inbox.toString("utf8", HEADER, size));
  }

  private grow(size: number): void {
    const larger = Buffer.alloc(8 * Math.ceil(size / 8));
    this.inbox.copy(larger);
    this.inbox = larger;
  }
}
