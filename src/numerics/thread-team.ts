import { SolveError } from "./solve-error.ts";
import { instantiate } from "./wasm.ts";

/** All that another thread needs to help with a solve. It survives structured cloning. */
export interface Team {
  /** The name of the kernel, whose export is `run(from, to, scratch)`. */
  kernel: string;
  memory: WebAssembly.Memory;
  /** The byte offset of the signals. */
  signalsAt: number;
  /** The byte offset of each thread's scratch space, the leader's first. */
  scratchAt: number[];
}

type Kernel = { run(from: number, to: number, scratch: number): void };

// Signals that different threads write lie in different cache lines.
const LINE = 16;
const [PASS, UNITS, CHUNKS, THREADS, JOINED, DISMISSED, BROKEN, HELPERS_ASLEEP] = [0, 1, 2, 3, 4, 5, 6, 7];
const [UNFINISHED, LEADER_ASLEEP] = [LINE, LINE + 1];
/** Where a thread's unclaimed chunks are: the first in the low 16 bits, and the end in the high. */
const shareOf = (rank: number): number => (2 + rank) * LINE;

const CHUNKS_PER_THREAD = 24;
/** Polls before sleeping: about 0.2 ms, which covers the leader's work between two passes. */
const FULL_SPIN = 20_000;
const REVIEW_MS = 100;
const SOLO_MS = 500;

export function signalBytes(threads: number): number {
  return 4 * shareOf(threads);
}

function signalsOf(team: Team): Int32Array {
  return new Int32Array(team.memory.buffer, team.signalsAt, shareOf(team.scratchAt.length));
}

/** One thread's place in a team. */
class Member {
  readonly signals: Int32Array;
  readonly kernel: Kernel;
  private spins = FULL_SPIN;
  private waits = 0;

  constructor(
    protected readonly team: Team,
    private readonly rank: number,
  ) {
    this.signals = signalsOf(team);
    this.kernel = instantiate(team.kernel, team.memory);
  }

  /**
   * Does its own share from the front, which keeps the same angles in its cache from pass to pass, and
   * then what is left of the others' from the back. Returns the count of chunks done.
   */
  work(): number {
    const { signals, rank } = this;
    const threads = Atomics.load(signals, THREADS);
    let done = 0;
    for (let k = 0; k < threads; k++) {
      const share = shareOf((rank + k) % threads);
      for (
        let range = Atomics.load(signals, share);
        (range & 0xffff) < range >> 16;
        range = Atomics.load(signals, share)
      ) {
        if (Atomics.compareExchange(signals, share, range, k === 0 ? range + 1 : range - 0x10000) !== range)
          continue;
        const chunk = k === 0 ? range & 0xffff : (range >> 16) - 1;
        const from = Math.floor((chunk * signals[UNITS]) / signals[CHUNKS]);
        this.kernel.run(
          from,
          Math.floor(((chunk + 1) * signals[UNITS]) / signals[CHUNKS]),
          this.team.scratchAt[rank],
        );
        done++;
      }
    }
    if (done && Atomics.sub(signals, UNFINISHED, done) === done && Atomics.load(signals, LEADER_ASLEEP))
      Atomics.notify(signals, UNFINISHED);
    return done;
  }

  /** Polls until a signal is, or is no longer, a value. It gives up ever sooner while that fails, as on a busy machine. */
  poll(index: number, value: number, equal: boolean): boolean {
    const budget = ++this.waits % 64 === 0 ? FULL_SPIN : this.spins;
    for (let spin = 0; spin <= budget; spin++) {
      if ((Atomics.load(this.signals, index) === value) !== equal) continue;
      if (spin > 0) this.spins = FULL_SPIN;
      return true;
    }
    this.spins >>= 1;
    return false;
  }
}

/**
 * The thread that owns a solve. It sets out a share of every pass for each helper, and takes whatever is
 * not picked up. So helpers may be slow, late or absent, and the result is the same.
 */
export class Leader extends Member {
  private blockedMs = 0;
  private reviewAt = 0;
  private soloUntil = 0;

  constructor(team: Team) {
    super(team, 0);
  }

  /** Runs the header's task on units 0 to `units`, without the helpers if `alone`. */
  run(units: number, alone = false): void {
    const { signals } = this;
    if (this.soloUntil && performance.now() > this.soloUntil) this.soloUntil = 0;
    const threads =
      alone || this.soloUntil ? 1 : Math.min(1 + Atomics.load(signals, JOINED), this.team.scratchAt.length);
    if (threads === 1) {
      this.kernel.run(0, units, this.team.scratchAt[0]);
      return;
    }
    const chunks = Math.min(units, CHUNKS_PER_THREAD * threads);
    signals[UNITS] = units;
    signals[CHUNKS] = chunks;
    signals[THREADS] = threads;
    Atomics.store(signals, UNFINISHED, chunks);
    for (let rank = 0; rank < threads; rank++) {
      Atomics.store(
        signals,
        shareOf(rank),
        Math.floor((rank * chunks) / threads) | (Math.floor(((rank + 1) * chunks) / threads) << 16),
      );
    }
    Atomics.add(signals, PASS, 1);
    if (Atomics.load(signals, HELPERS_ASLEEP)) Atomics.notify(signals, PASS);
    this.work();
    if (!this.poll(UNFINISHED, 0, true)) this.sleep();
  }

  private sleep(): void {
    const { signals } = this;
    const began = performance.now();
    Atomics.store(signals, LEADER_ASLEEP, 1);
    for (let left = Atomics.load(signals, UNFINISHED); left; left = Atomics.load(signals, UNFINISHED)) {
      if (Atomics.load(signals, BROKEN)) throw new SolveError("crashed", "a helping thread died. Run again.");
      Atomics.wait(signals, UNFINISHED, left, REVIEW_MS);
    }
    Atomics.store(signals, LEADER_ASLEEP, 0);
    // Helpers that are kept off their cores cost more than they give: go on alone for a while.
    const now = performance.now();
    if (began > this.reviewAt) [this.blockedMs, this.reviewAt] = [0, began + REVIEW_MS];
    this.blockedMs += now - began;
    if (this.blockedMs > 0.4 * REVIEW_MS) this.soloUntil = now + SOLO_MS;
  }
}

/** Joins a team, if it has room, and works until dismissed. Returns the count of chunks done. */
export function help(team: Team): number {
  const signals = signalsOf(team);
  const index = Atomics.add(signals, JOINED, 1) + 1;
  const member = new Member(team, index);
  let done = 0;
  while (index < team.scratchAt.length) {
    const pass = Atomics.load(signals, PASS);
    if (Atomics.load(signals, DISMISSED)) break;
    done += member.work();
    if (member.poll(PASS, pass, false)) continue;
    Atomics.add(signals, HELPERS_ASLEEP, 1);
    Atomics.wait(signals, PASS, pass);
    Atomics.sub(signals, HELPERS_ASLEEP, 1);
  }
  return done;
}

/** Sends the helpers away. Any thread may call it. */
export function dismiss(team: Team): void {
  const signals = signalsOf(team);
  Atomics.store(signals, DISMISSED, 1);
  Atomics.add(signals, PASS, 1);
  Atomics.notify(signals, PASS);
}

/** Tells the leader that a helper is gone, so that it does not wait for a share for ever. */
export function reportLostHelper(team: Team): void {
  Atomics.store(signalsOf(team), BROKEN, 1);
}
