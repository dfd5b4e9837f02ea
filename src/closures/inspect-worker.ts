import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../errors.ts";
import type { Inspection } from "./inspect.ts";
import { loadClosure } from "./load.ts";
import { behaviourOf, describedBy } from "./probe.ts";

const send = (message: Inspection): void => parentPort?.postMessage(message);

try {
  const { closure, sourceHash } = await loadClosure(workerData as string);
  send({ described: { ...describedBy(closure), sourceHash } });
  send({ behaviourHash: behaviourOf(closure) });
} catch (error) {
  send({ error: messageOf(error) });
}
