import { SolveError } from "../../numerics/failure.ts";
import { instantiate } from "../../numerics/wasm.ts";

/** All that another thread needs to help with a solve. It survives structured cloning. */
export interface CrewSite {
  memory: WebAssembly.Memory;
  /** The byte offset of the signals. */
  signalsAt: number;
  /** The byte offset of each thread's scratch space, the leader's first. */
  scratchAt: number[];
}

type Kernel = { run(from: number, to: number, scratch: number): void };

// Each seat has a cache line of signals. Seat 0, the leader's, holds those of the whole crew.
const LINE = 16;
const [SEATED, DISMISSED, BROKEN] = [0, 1, 2];
const [STATUS, FROM, TO, HELPER_ASLEEP, LEADER_ASLEEP] = [0, 1, 2, 3, 4];
const [IDLE, OFFERED, TAKEN] = [0, 1, 2];

/** Polls before sleeping: about 0.2 ms, which covers the leader's work between two passes. */
const FULL_SPIN = 20_000;
const REVIEW_MS = 100;
const SOLO_MS = 500;

export function signalBytes(seats: number): number {
  return 4 * LINE * seats;
}

function signalsOf(site: CrewSite): Int32Array {
  return new Int32Array(site.memory.buffer, site.signalsAt, LINE * site.scratchAt.length);
}

/** Polls for less and less while polling fails, as it does on a busy machine. */
class Spinner {
  private budget = FULL_SPIN;
  private waits = 0;

  /** Whether the signal took the wanted value in time. */
  until(signals: Int32Array, index: number, wanted: number): boolean {
    const budget = ++this.waits % 64 === 0 ? FULL_SPIN : this.budget;
    for (let spin = 0; spin <= budget; spin++) {
      if (Atomics.load(signals, index) !== wanted) continue;
      if (spin > 0) this.budget = FULL_SPIN;
      return true;
    }
    this.budget >>= 1;
    return false;
  }
}

/**
 * The thread that owns a solve. It offers each helper a share of every pass and takes back any share
 * that is not picked up, so helpers may come late, or never, and the result is the same.
 */
export class Leader {
  private readonly kernel: Kernel;
  private readonly signals: Int32Array;
  private readonly spinner = new Spinner();
  private blockedMs = 0;
  private reviewAt = 0;
  private soloUntil = 0;

  constructor(private readonly site: CrewSite) {
    this.kernel = instantiate("rays", site.memory);
    this.signals = signalsOf(site);
  }

  /** Runs the header's task on units 0 to `units`. */
  run(units: number): void {
    const { signals, kernel } = this;
    if (this.soloUntil && performance.now() > this.soloUntil) this.soloUntil = 0;
    const threads = this.soloUntil
      ? 1
      : Math.min(1 + Atomics.load(signals, SEATED), this.site.scratchAt.length);
    for (let seat = 1; seat < threads; seat++) {
      const line = seat * LINE;
      signals[line + FROM] = Math.floor((seat * units) / threads);
      signals[line + TO] = Math.floor(((seat + 1) * units) / threads);
      Atomics.store(signals, line + STATUS, OFFERED);
      if (Atomics.load(signals, line + HELPER_ASLEEP)) Atomics.notify(signals, line + STATUS);
    }
    const scratch = this.site.scratchAt[0];
    kernel.run(0, Math.floor(units / threads), scratch);
    for (let line = LINE; line < threads * LINE; line += LINE) {
      if (Atomics.compareExchange(signals, line + STATUS, OFFERED, IDLE) === OFFERED) {
        kernel.run(signals[line + FROM], signals[line + TO], scratch);
      } else if (!this.spinner.until(signals, line + STATUS, IDLE)) this.sleepOn(line);
    }
  }

  private sleepOn(line: number): void {
    const { signals } = this;
    const began = performance.now();
    Atomics.store(signals, line + LEADER_ASLEEP, 1);
    while (Atomics.load(signals, line + STATUS) === TAKEN) {
      if (Atomics.load(signals, BROKEN)) throw new SolveError("crashed", "a helping thread died. Run again.");
      Atomics.wait(signals, line + STATUS, TAKEN, REVIEW_MS);
    }
    Atomics.store(signals, line + LEADER_ASLEEP, 0);
    // Helpers that are kept off their cores cost more than they give: go on alone for a while.
    const now = performance.now();
    if (began > this.reviewAt) [this.blockedMs, this.reviewAt] = [0, began + REVIEW_MS];
    this.blockedMs += now - began;
    if (this.blockedMs > 0.4 * REVIEW_MS) this.soloUntil = now + SOLO_MS;
  }
}

/** Takes a free seat and works until dismissed. Returns the count of shares done. */
export function help(site: CrewSite): number {
  const signals = signalsOf(site);
  const kernel = instantiate<Kernel>("rays", site.memory);
  const seat = Atomics.add(signals, SEATED, 1) + 1;
  const line = seat * LINE;
  const spinner = new Spinner();
  let shares = 0;
  while (seat < site.scratchAt.length && !Atomics.load(signals, DISMISSED)) {
    if (!spinner.until(signals, line + STATUS, OFFERED)) {
      Atomics.store(signals, line + HELPER_ASLEEP, 1);
      Atomics.wait(signals, line + STATUS, IDLE, REVIEW_MS);
      Atomics.store(signals, line + HELPER_ASLEEP, 0);
    }
    if (Atomics.compareExchange(signals, line + STATUS, OFFERED, TAKEN) !== OFFERED) continue;
    kernel.run(signals[line + FROM], signals[line + TO], site.scratchAt[seat]);
    shares++;
    Atomics.store(signals, line + STATUS, IDLE);
    if (Atomics.load(signals, line + LEADER_ASLEEP)) Atomics.notify(signals, line + STATUS);
  }
  return shares;
}

/** Sends the helpers away. Any thread may call it. */
export function dismiss(site: CrewSite): void {
  const signals = signalsOf(site);
  Atomics.store(signals, DISMISSED, 1);
  for (let line = LINE; line < signals.length; line += LINE) Atomics.notify(signals, line + STATUS);
}

/** Tells the leader that a helper is gone, so that it does not wait for a share for ever. */
export function reportLostHelper(site: CrewSite): void {
  Atomics.store(signalsOf(site), BROKEN, 1);
}
