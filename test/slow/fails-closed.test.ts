import { describeCorruptions } from "../compare/corruption.ts";
import { CHAOTIC, QUICK } from "../compare/corruption-cases.ts";

describeCorruptions({ ...QUICK, ...CHAOTIC }, { draws: 1, each: true });
