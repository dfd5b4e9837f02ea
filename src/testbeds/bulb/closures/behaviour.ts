import { type Closure, withDefaults } from "../../../closures/closure.ts";
import { withoutTraceback } from "../../../closures/misbehaviour.ts";
import { messageOf } from "../../../errors.ts";
import { sha256 } from "../../../hash.ts";
import { TestBench } from "./test-bench.ts";

/**
 * A hash of a closure's answers on some fixed states. It tells a baseline that the closure has changed, and
 * gives one that is random a new key each time.
 */
export function behaviourOf(closure: Closure): string {
  const bench = new TestBench(closure, withDefaults(closure.parameters));
  const answers = [10.5, 12, 15, 25, 50, 100, 200, 400].map((radiusKm) => {
    try {
      return Object.values(bench.energyDensity(bench.skewed(radiusKm))).join();
    } catch (error) {
      return withoutTraceback(messageOf(error));
    }
  });
  return sha256(...answers);
}
