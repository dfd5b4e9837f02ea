// The lepton number in every direction.

import { lookupIn } from "../../../../compare/verdict.ts";
import { formatNumber } from "../../../../format.ts";
import { length3, type Triple } from "../../../../physics/space.ts";
import type { ColourScale, Figure, Spot } from "../../../../report/figure.ts";
import { figureOf } from "../../../../report/figures/case-data.ts";
import { roundedCoordinate } from "../../../../report/figures/digits.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import { fluxOf } from "../../physics/sphere.ts";
import { summedOver, UNIFORM_CROSSING, withNoCrossing } from "../contents.ts";
import { cellsOf, DEGREES, peaksOf } from "./cells.ts";
import type { BoxData } from "./evolution.ts";

/** A vector of no length has no spot. At a pole, rounding is not left to choose the longitude. */
function spotToward(label: string, symbol: Spot["symbol"], vector?: Triple): Spot[] {
  if (!vector || !length3(vector)) return [];
  const [x, y, z] = vector;
  const across = Math.hypot(x, y);
  const angles = [across > 1e-3 * Math.abs(z) ? Math.atan2(y, x) : 0, Math.atan2(z, across)];
  const [longitude, latitude] = angles.map((angle) => roundedCoordinate(DEGREES * angle));
  return [{ x: longitude, y: latitude, symbol, label }];
}

function describeCrossing(data: BoxData, isSeen: boolean): string {
  const depth = lookupIn(data.item.metrics)(REFERENCE, "crossing_depth")?.value;
  const deep = depth ? `, ${formatNumber(100 * depth, 2)}% deep` : "";
  const drives = data.item.certificate.uniform
    ? `. ${UNIFORM_CROSSING}`
    : ", which drives the fast instability.";
  if (isSeen)
    return `The black line is the crossing${deep}${drives} Each sign has half the colours, however small it is.`;
  return depth
    ? `Its crossing${deep}, is narrower than the map's cells.`
    : withNoCrossing(data.item.inputs.problem);
}

export function leptonMapFigure(data: BoxData): Figure[] {
  const table = data.table(REFERENCE, "lepton-map");
  if (!table) return [];
  const cells = cellsOf(table);
  const [low, high] = [Math.min, Math.max].map((pick) => pick(0, ...(cells.values as number[])));
  const reach = Math.max(-low, high) || 1;
  const colour: ColourScale = {
    label: "G(v) (1/cm)",
    scheme: "BuRd",
    type: "signed",
    domain: [low || -reach, high || reach],
  };
  const { species } = data.item.inputs.problem;
  const spots = [
    ...spotToward("the reference's fastest wavevector", "cross", peaksOf(data, REFERENCE)[0]?.k),
    ...spotToward("the box", "circle", data.item.certificate.direction),
    ...spotToward("flux of electron neutrinos", "square", fluxOf(species.nue)),
    ...spotToward("flux of electron antineutrinos", "diamond", fluxOf(species.nuebar)),
  ];
  const caption = `Electron minus heavy flavour, and neutrinos minus antineutrinos, at the start${summedOver(data.item.inputs.problem)}: 4π √2 GF dn/dΩ in each direction of flight. ${describeCrossing(data, low < 0 && high > 0)} The map enlarges the poles, which are ±z.`;
  const x = { label: "Longitude, from x towards y (°)", ticks: [-180, -90, 0, 90, 180] };
  const y = { label: "Latitude, towards z (°)", ticks: [-90, -45, 0, 45, 90] };
  return figureOf({ title: "Lepton number on the sphere", caption, x, columns: 1 }, [
    { ...cells, title: "G(v)", y, colour, aspect: 0.5, spots },
  ]);
}
