// A sample of the corruptions. test/slow/fails-closed.test.ts tries every kind on every solver, and adds chaotic cases.
import { describeCorruptions } from "./corruption.ts";
import { QUICK } from "./corruption-cases.ts";

const { "late state": late, ...others } = QUICK;
describeCorruptions(others, { draws: 1 });
// No point of a late state's curves repeats, so its guard is the weakest.
describeCorruptions({ "late state": late }, { draws: 1, each: true });
