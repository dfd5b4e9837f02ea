import { describeCorruptions } from "./corruption.ts";
import { QUICK } from "./corruption-cases.ts";

describeCorruptions(QUICK, { draws: 3 });
