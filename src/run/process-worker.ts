// Does one task in a process of its own, for a closure in another language.
import { createRequire } from "node:module";
import { serve } from "../closures/foreign/serve.ts";
import { bundled } from "../startup/bundled.ts";
import type { Task } from "./tasks.ts";

const bundle = bundled("solver");
const worker: typeof import("./worker.ts") = bundle
  ? createRequire(import.meta.url)(bundle)
  : await import("./worker.ts");

serve<Task>((task, watch, notify) =>
  worker.default({ ...task, watch, port: { postMessage: notify, close() {} } } as Task),
);
