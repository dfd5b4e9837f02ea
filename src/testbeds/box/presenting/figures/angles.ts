import { vectorText } from "../../../../format.ts";
import type { Axis, Figure, Series } from "../../../../report/figure.ts";
import { figureOf, helicityPanels, lines } from "../../../../report/figures/case-data.ts";
import { NEUTRAL, RUNG_COLOURS } from "../../../../report/palette.ts";
import { numbers } from "../../../../store/arrow.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import { crossingsOf } from "../../physics/lepton-number.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { summedOver, UNIFORM_CROSSING, withNoCrossing } from "../contents.ts";
import type { BoxData } from "./evolution.ts";

export const DIRECTION: Axis = { label: "v, the cosine of the angle to z" };

export function distributionFigure(data: BoxData): Figure[] {
  const table = data.table(REFERENCE, "distribution");
  if (!table) return [];
  const [v, lepton] = [numbers(table, "v"), numbers(table, "lepton_per_cm")];
  const line = (label: string, column: string, colour: string, style?: Series["style"]): Series =>
    data.curve({ label, colour, style }, v, numbers(table, column));
  const { problem } = data.item.inputs;
  const crossings = crossingsOf(buildBoxModel(problem));
  const markers = crossings
    .slice(0, 8)
    .map((x) => ({ x, text: `crossing at ${x.toFixed(3).replace("-0.000", "0.000")}` }));
  const zero: Series = {
    label: "zero",
    colour: NEUTRAL,
    style: "dotted",
    x: [v[0], v[lepton.length - 1]],
    y: [0, 0],
    guide: true,
  };
  const drives = problem.box.uniform ? UNIFORM_CROSSING : "The crossing drives the fast instability.";
  const caption = `Electron minus heavy flavour at the start${summedOver(problem)}, times √2 GF. ${crossings.length ? drives : withNoCrossing(problem)}`;
  const helicities = [
    line("neutrinos", "nu_per_cm", RUNG_COLOURS[4]),
    line("antineutrinos", "nubar_per_cm", RUNG_COLOURS[3], "dashed"),
  ];
  const difference = line("lepton number", "lepton_per_cm", "currentColor");
  return figureOf({ title: "Lepton number against direction", caption, x: DIRECTION, columns: 2 }, [
    lines("Each helicity", { label: "√2 GF dn/dv (1/cm)", domain: [0, 0] }, helicities, markers),
    lines("Their difference", { label: "G(v) (1/cm)" }, [difference, zero], markers),
  ]);
}

export function angularSurvivalFigure(data: BoxData): Figure[] {
  const caption =
    "The box's ee number in each direction at the end, over that at the start. A closure's is the Legendre series of the moments that it evolves, which for two moments is a ratio of two straight lines.";
  const y: Axis = { label: "Survival", domain: [0.4, 1], limits: [-0.25, 1.25] };
  const panels = helicityPanels(y, (key) => data.series("survival", `survival_${key}`));
  const { direction } = data.item.certificate;
  const x = direction ? { label: "v, the cosine of the angle to the box" } : DIRECTION;
  const rings = direction
    ? ` Each v stands for a whole ring about the box, which lies along ${vectorText(direction)}.`
    : "";
  return figureOf(
    { title: "Final survival against direction", caption: caption + rings, x, columns: 2 },
    panels,
  );
}
