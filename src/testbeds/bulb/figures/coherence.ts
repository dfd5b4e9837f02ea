import type { Figure, LinePanel, Series } from "../../../report/figure.ts";
import { figureOf } from "../../../report/figures/case-data.ts";
import { NEUTRAL } from "../../../report/palette.ts";
import type { BulbData } from "./axes.ts";
import { probeEnergy, RADIUS } from "./axes.ts";

export function coherenceFigures(data: BulbData): Figure[] {
  const label = "D(r), unoscillated";
  const bulb = data
    .series("radial", "ratio_pf_bulb")
    .slice(0, 1)
    .map(({ x, y, stored }): Series => ({ label, colour: NEUTRAL, style: "dashed", x, y, stored }));
  const ratio = (column: string, label: string): LinePanel => {
    const series = data.series("radial", column);
    return { kind: "lines", y: { label, limits: [0, 2] }, series: series.length ? [...series, ...bulb] : [] };
  };
  const phase = (column: string, label: string, wraps: boolean): LinePanel => ({
    kind: "lines",
    y: { label: `${label} (rad)`, domain: wraps ? [-Math.PI, Math.PI] : undefined },
    series: data.series("radial", column, { style: wraps ? "dots" : undefined }),
  });
  const ratios = [
    ratio("ratio_pf_ee", "Pₑₑ / Fₑₑ"),
    ratio("ratio_pf_xx", "Pₓₓ / Fₓₓ"),
    ratio("ratio_pf_ex", "|Pₑₓ| / |Fₑₓ|"),
    phase("phase_p_minus_f_rad", "arg Pₑₓ − arg Fₑₓ", false),
  ];
  const phases = [
    phase("phase_he_rad", "ξ_{E}", true),
    phase("phase_hf_rad", "ξ_{F}", true),
    phase("phase_hf_minus_he_rad", "ξ_{F} − ξ_{E}", false),
  ];
  const ofRatios =
    "Elements of P over those of F for the neutrinos, and the phase between their off-diagonals. Off-diagonals too small to have a phase are left out.";
  const ofPhases =
    "The self-interaction Hamiltonian has one part from E and one from F. These are the phases ξ of their off-diagonals, without the minus sign of the second. Their difference is zero while the two stay coherent. Amplitudes at the level of noise are left out.";
  const title = `Pressure against flux at ${probeEnergy(data)}`;
  return [
    ...figureOf({ title, caption: ofRatios, ...data.frame(RADIUS) }, ratios),
    ...figureOf(
      { title: "Phases of the self-interaction", caption: ofPhases, ...data.frame(RADIUS, 3) },
      phases,
    ),
  ];
}
