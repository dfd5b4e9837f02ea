import type { Axis, Figure, Marker } from "../../../report/figure.ts";
import { figureOf } from "../../../report/figures/case-data.ts";
import { decisiveOnset } from "../metrics/onsets.ts";
import type { BulbData } from "./axes.ts";
import { probabilityAxis, probeEnergy, RADIUS } from "./axes.ts";

export const LUMINOSITY: Axis = { label: "Lₑₑ(r) / Lₑₑ(start)" };

const onsetMarkers = (data: BulbData): Marker[] =>
  data.markers((find, solver) => decisiveOnset(find, solver).radius);

export function luminosityFigure(data: BulbData): Figure[] {
  const caption =
    "The electron-flavour luminosity over its starting value. The lower panels show each solver minus the reference. The grey band is the reference's error bar. Dotted lines mark the onsets.";
  const panels = data.withDifferences("radial", "lum_ratio", () => LUMINOSITY, 4, onsetMarkers(data));
  return figureOf({ title: "Luminosity against radius", caption, ...data.frame(RADIUS) }, panels);
}

export function probabilityFigure(data: BulbData): Figure[] {
  const caption =
    "The share of the flux's flavour asymmetry that has been swapped. A value outside 0 to 1 is unphysical.";
  const panels = data.withDifferences("radial", "p", probabilityAxis, 2, onsetMarkers(data));
  return figureOf(
    { title: `Transition probability at ${probeEnergy(data)}`, caption, ...data.frame(RADIUS) },
    panels,
  );
}

export function twinFigure(data: BulbData): Figure[] {
  const { compare } = data.item.inputs;
  const caption = `The neutrinos' transition probability at ${probeEnergy(data)} in this case, minus that in ${compare.twin}.`;
  const series = data.series("radial", "p_nu_minus_twin", { detail: 2 });
  return figureOf({ title: `Difference from ${compare.twin}`, caption, ...data.frame(RADIUS, 1) }, [
    { kind: "lines", y: { label: "ΔP" }, series, markers: onsetMarkers(data) },
  ]);
}
