// Does one task in a process of its own, for a closure in another language.
import { serve } from "../closures/foreign/serve.ts";
import type { Task } from "./tasks.ts";
import work from "./worker.ts";

serve<Task>((task, watch, notify) =>
  work({ ...task, watch, port: { postMessage: notify, close() {} } } as Task),
);
