// Does one task in a process of its own, for a closure in another language.
import { createRequire } from "node:module";
import { serve } from "../closures/foreign/serve.ts";
import type { Task } from "../run/tasks.ts";
import { bundled } from "../startup/bundled.ts";

const bundle = bundled("solver");
const worker: typeof import("./solve-thread.ts") = bundle
  ? createRequire(import.meta.url)(bundle)
  : await import("./solve-thread.ts");

serve<Task>((task, watch, notify) =>
  worker.default({ ...task, watch, port: { postMessage: notify, close() {} } } as Task),
);
