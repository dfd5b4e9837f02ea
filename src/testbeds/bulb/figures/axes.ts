import { formatNumber } from "../../../format.ts";
import type { Axis } from "../../../report/figure.ts";
import type { CaseData } from "../../../report/figures/case-data.ts";
import type { BulbSummary } from "../comparator.ts";

export type BulbData = CaseData<BulbSummary>;

export const RADIUS: Axis = { label: "Radius r (km)" };
export const ENERGY: Axis = { label: "Energy (MeV)" };

export const probabilityAxis = (symbol: string): Axis => ({
  label: `P(${symbol}ₑ → ${symbol}ₓ)`,
  possible: [0, 1],
});

export const probeEnergy = ({ item }: BulbData): string =>
  `${formatNumber(item.inputs.problem.probe_energy_MeV)} MeV`;
