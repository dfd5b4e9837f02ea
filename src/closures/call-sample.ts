import type { AnyClosure, Values } from "./closure.ts";
import type { Call, CallKeeper } from "./forms/form.ts";
import { ruleFormOf } from "./forms/index.ts";
import { plainCopy } from "./plain-copy.ts";

/** A sample holds about this many numbers, in no fewer and no more calls than these. */
const BUDGET = { numbers: 250_000, fewest: 32, most: 1024 };

/** One call from each interval of some coordinate. The intervals double whenever there are too many calls. */
class Strata {
  kept: [coordinate: number, call: Call][] = [];
  /** Where the next interval begins. */
  next = Number.NEGATIVE_INFINITY;

  constructor(private width: number) {}

  add(coordinate: number, call: Call, capacity: number): void {
    const interval = (x: number): number => Math.floor(x / this.width);
    this.kept.push([coordinate, call]);
    while (this.kept.length > capacity) {
      this.width *= 2;
      this.kept = this.kept.filter(([x], i, all) => !i || interval(x) !== interval(all[i - 1][0]));
    }
    this.next = (interval(coordinate) + 1) * this.width;
  }
}

/**
 * A broad sample of the calls of one solve, of a bounded size. Some are spread evenly over the radius or the
 * time, and some over the count of calls, which crowds where the solve is lively.
 */
export class CallSample implements CallKeeper {
  /** How far the solve has come. */
  position = Number.NaN;
  private readonly byPosition = new Strata(2 ** -60);
  private readonly byCount = new Strata(1);
  private count = 0;
  private size = 0;

  get calls(): Call[] {
    return [...new Set([this.byCount, this.byPosition].flatMap(({ kept }) => kept.map(([, call]) => call)))];
  }

  wants(size: number): boolean {
    this.size = size;
    return ++this.count >= this.byCount.next || this.position >= this.byPosition.next;
  }

  keep(call: Call): void {
    const { byCount, byPosition, count, position, size } = this;
    const capacity = Math.min(BUDGET.most, Math.max(BUDGET.fewest, BUDGET.numbers / size));
    if (count >= byCount.next) byCount.add(count, call, capacity / 2);
    if (position >= byPosition.next) byPosition.add(position, call, capacity);
  }
}

/** Another processor may round otherwise. A smaller change in a closure is not one that a solve could show. */
const SAME = { double: 1e-12, single: 5e-7 };

function isSame(then: number[], now: number[]): boolean {
  const finite = then.filter(Number.isFinite);
  // Short numbers such as 0.5 are also exact in single precision, and tell nothing of it.
  const isSingle =
    finite.every((x) => Math.fround(x) === x) && finite.some((x) => !Number.isInteger(4096 * x));
  const bound =
    SAME[isSingle ? "single" : "double"] * finite.reduce((most, x) => Math.max(most, Math.abs(x)), 1);
  return (
    now.length === then.length && then.every((x, i) => Object.is(x, now[i]) || Math.abs(x - now[i]) <= bound)
  );
}

/** Whether a closure gives every one of some earlier answers again. `onCall` is a sign of life. */
export function answersAlike(
  calls: Call[],
  closure: AnyClosure,
  params: Values,
  onCall: () => void,
): boolean {
  return calls.every((call) => {
    onCall();
    try {
      return isSame(
        Array.from(call.answer),
        Array.from(ruleFormOf(closure).answerTo(plainCopy(call.question), closure, params)),
      );
    } catch {
      return false;
    }
  });
}
