// It is compiled and never run: the box's rows and tables have their own types, and the bulb's keep theirs.
import type { RunSummary, TableName, Verification } from "bulbcheck";

export const tables: TableName<"box">[] = ["moments", "closure-map", "closure-errors"];

export const inBox = ({ verification }: RunSummary<"box">): number | null | undefined =>
  verification?.alone[0].errors?.linear?.phase_rms_rad;

// @ts-expect-error The bulb's rows have no stages.
export const inBulb = ({ alone }: Verification): unknown => alone[0].errors?.linear;
