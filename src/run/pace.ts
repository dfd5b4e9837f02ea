/** A pace measured over less time than this is mostly the timer's noise. */
const SHORTEST_S = 0.15;

/**
 * The share of a solve's estimated work that lies before a position. It is linear between the milestones, and
 * goes on so beyond them, so that the smallest advance shows. It may therefore be a little outside [0, 1].
 */
export function workBefore(milestones: number[], position: number): number {
  const knots = [...new Set(milestones)];
  if (knots.length < 2) return Number.NaN;
  const share = (knot: number): number =>
    (milestones.indexOf(knot) + milestones.lastIndexOf(knot) + 1) / (2 * milestones.length);
  const passed = knots.filter((knot) => knot <= position).length;
  const [from, to] = knots.slice(Math.max(0, Math.min(passed - 1, knots.length - 2)));
  return share(from) + ((position - from) / (to - from)) * (share(to) - share(from));
}

/** How fast one running solve gets through its work. */
export class Pace {
  /** Those of the later half of the time, and one before. */
  private readonly samples: { atS: number; work: number }[] = [];

  constructor(readonly beganS: number) {}

  /** `work` is NaN if the solve does not say where it is. */
  note(atS: number, work: number): void {
    const { samples } = this;
    if (Number.isNaN(work)) return;
    samples.push({ atS, work });
    while (samples.length > 2 && samples[1].atS < (this.beganS + atS) / 2) samples.shift();
  }

  /** The share that is done. */
  get done(): number {
    return Math.min(1, Math.max(0, this.samples.at(-1)?.work ?? 0));
  }

  /** What the whole solve would take at its recent pace: infinite if it stands still, and undefined if unknown. */
  get wholeS(): number | undefined {
    const [first, last] = [this.samples[0], this.samples.at(-1)];
    if (!last || last.atS - first.atS < SHORTEST_S) return undefined;
    return (last.atS - first.atS) / Math.max(0, last.work - first.work);
  }
}
