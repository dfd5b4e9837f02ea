import { multipoleParameters } from "../built-in/multipole.ts";
import type { Form } from "./form.ts";

/** Any count of moments, which each testbed evolves with a solver of its own. */
export const multipoleForm: Form = { home: "bulb", countedBy: "moments", completed: multipoleParameters };
