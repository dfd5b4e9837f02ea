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

/** A message whose body is numbers. It is filled and sent again and again. */
export class Packet {
  readonly bytes: Uint8Array;
  readonly numbers: Float64Array;

  constructor(tag: number, count: number) {
    const buffer = new ArrayBuffer(HEADER + 8 * count);
    new Int32Array(buffer).set([tag, 8 * count]);
    this.bytes = new Uint8Array(buffer);
    this.numbers = new Float64Array(buffer, HEADER);
  }
}

/** support/python_host.py in the user's interpreter, spoken to over pipes without leaving the solver. */
export class PythonProcess {
  private readonly pid: number;
  private readonly requests: number;
  private readonly replies: number;
  private inbox = Buffer.alloc(1 << 16);
  private numbers = new Float64Array(this.inbox.buffer, HEADER);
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

  ask<Reply>(question: object): Reply {
    const body = Buffer.from(JSON.stringify(question));
    return this.exchange(
      Buffer.concat([new Uint8Array(Int32Array.of(0, body.length).buffer), body]),
    ) as Reply;
  }

  /** One call of the closure. Numbers come back in an array that the next reply overwrites. */
  call(packet: Packet): unknown {
    const turn = this.calls++ % CYCLE.calls;
    if (turn === 0) {
      this.tie?.release();
      if (this.tie) this.ask({ core: null });
      [this.tie, this.freedMs] = [undefined, performance.now()];
    } else if (turn === CYCLE.free && performance.now() - this.freedMs < CYCLE.free * SHORT_CALL_MS) {
      this.tie = stayOnCore();
      if (this.tie) this.ask({ core: this.tie.core });
    }
    return this.exchange(packet.bytes);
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
    if (size === HEADER) return new Float64Array(0);
    return this.inbox.readInt32LE(0) ? this.numbers : JSON.parse(this.inbox.toString("utf8", HEADER, size));
  }

  private grow(size: number): void {
    const larger = Buffer.alloc(8 * Math.ceil(size / 8));
    this.inbox.copy(larger);
    this.inbox = larger;
    this.numbers = new Float64Array(larger.buffer, HEADER);
  }
}
