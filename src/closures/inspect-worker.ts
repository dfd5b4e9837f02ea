import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../errors.ts";
import { sha256 } from "../hash.ts";
import { withDefaults } from "./closure.ts";
import type { Inspection } from "./inspect.ts";
import { loadClosure } from "./load.ts";
import { TestBench } from "./test-bench.ts";

const send = (message: Inspection): void => parentPort?.postMessage(message);

try {
  const { closure, sourceHash } = await loadClosure(workerData as string);
  const { rule: _, ...described } = closure;
  send({ described: { ...described, sourceHash } });
  // What a closure reads from data files or the environment is not in its source, but shows in its answers.
  const bench = new TestBench(closure, withDefaults(closure.parameters));
  const answers = [10.5, 12, 15, 25, 50, 100, 200, 400].map((radiusKm) => {
    try {
      return Object.values(bench.energyDensity(bench.skewed(radiusKm))).join();
    } catch (error) {
      return messageOf(error);
    }
  });
  send({ behaviourHash: sha256(...answers) });
} catch (error) {
  send({ error: messageOf(error) });
}
