// Growth over planes of k: near the reference's waves, and in every direction out to far shorter ones.

import { listed, vectorText } from "../../../../format.ts";
import { largest } from "../../../../numerics/series.ts";
import { cross3, dot3, type Triple } from "../../../../physics/space.ts";
import type { Axis, ColourScale, Figure, MapPanel, Spot } from "../../../../report/figure.ts";
import { figureOf } from "../../../../report/figures/case-data.ts";
import { roundedCell, roundedCoordinate } from "../../../../report/figures/digits.ts";
import { numbers } from "../../../../store/arrow.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import { perNs } from "../../judging/wave-wording.ts";
import { buildBoxModel, wavenumberScale } from "../../physics/model.ts";
import { LONG_WAVES } from "../../solving/stability/bands.ts";
import { angleOf, type Plane, partsIn } from "../../solving/stability/chart.ts";
import { vectorIn } from "../directions.ts";
import { cellsOf, DEGREES, type Peak, peaksOf } from "./cells.ts";
import type { BoxData } from "./evolution.ts";

/** Beyond this many times the reference's rate, or without one the long waves', even colours would leave those unseen. */
const MOST_TIMES = 4;
const TRUE_WAVE = { symbol: "cross", label: "the reference's fastest wave" } as const;

/** One solver's map, with its fastest wave of that map's band. */
interface Drawn extends Plane {
  solver: string;
  cells: ReturnType<typeof cellsOf>;
  peak?: Peak;
}

function mapsOf(data: BoxData, name: string, isLong: boolean): Drawn[] {
  const [truth] = peaksOf(data, REFERENCE);
  const cut = LONG_WAVES * wavenumberScale(buildBoxModel(data.item.inputs.problem), truth?.size ?? 0);
  return data.tablesNamed(name).map(({ solver, table }) => ({
    solver,
    along: vectorIn(table, "along") as Triple,
    across: vectorIn(table, "across") as Triple,
    cells: cellsOf(table, 1e-9),
    peak: solver === REFERENCE ? undefined : peaksOf(data, solver).find(({ size }) => size <= cut === isLong),
  }));
}

/** One scale serves every map of a case. `remark` says what is unusual about it. */
function scaleOf(data: BoxData): { colour: ColourScale; remark: string } {
  const [near, far] = ["growth-near", "growth-far"].map((name) =>
    largest(data.tablesNamed(name).map(({ table }) => largest(numbers(table, "growth_rate_per_s")))),
  );
  const most = 1e-9 * Math.max(near, far);
  const own = 1e-9 * (peaksOf(data, REFERENCE)[0]?.ratePerS ?? (near || far));
  const top = roundedCell(most) || 1;
  const colour: ColourScale = {
    label: "Growth rate (1/ns)",
    scheme: "viridis",
    domain: [0, top],
    zero: "no growth",
  };
  if (most <= MOST_TIMES * own) return { colour, remark: "" };
  return {
    colour: { ...colour, type: "log", domain: [roundedCell(own / 10) as number, top] },
    remark: " The colours are logarithmic, as a closure grows far faster than the reference.",
  };
}

const spotAt = (x: number, y: number, look: Pick<Spot, "symbol" | "label">): Spot => ({
  x: roundedCoordinate(x),
  y: roundedCoordinate(y),
  ...look,
});

function describeAbsent(data: BoxData): string {
  const names = data.item.solvers.filter(({ projected }) => projected).map(({ name }) => name);
  return names.length ? ` There is no map of ${listed(names)}, which got the projection on one axis.` : "";
}

const planeText = ({ along, across }: Plane): string =>
  `${vectorText(along, 2)} and ${vectorText(across, 2)}`;

export function planeFigure(data: BoxData): Figure[] {
  const maps = mapsOf(data, "growth-near", true);
  if (!maps.length) return [];
  const [{ colour, remark }, [truth], [first]] = [scaleOf(data), peaksOf(data, REFERENCE), maps];
  const unmarked: string[] = [];
  const panels = maps.map((map): MapPanel => {
    const { solver, cells, peak } = map;
    const { xs, ys } = cells;
    const spotOf = (k: Triple, look: Pick<Spot, "symbol" | "label">): Spot[] => {
      const { a, b } = partsIn(map, k);
      const isNear = Math.abs(dot3(k, cross3(map.along, map.across))) <= xs[1] - xs[0];
      return isNear && a >= xs[0] && a <= xs[xs.length - 1] && Math.abs(b) <= -ys[0]
        ? [spotAt(a, b, look)]
        : [];
    };
    const own = peak ? spotOf(peak.k, { symbol: "circle", label: "the closure's fastest long wave" }) : [];
    if (peak && !own.length)
      unmarked.push(
        ` The fastest long wave of ${solver} is not in the picture: ${perNs(peak.ratePerS)} at k = ${vectorText(peak.k, 2)}/cm.`,
      );
    return {
      ...cells,
      // Another run's reference may have chosen another of two equal waves.
      title: planeText(map) === planeText(first) ? solver : `${solver}, along ${planeText(map)}`,
      solver,
      y: { label: `k along ${vectorText(first.across, 2)} (1/cm)` },
      colour,
      aspect: 1,
      spots: [...(truth ? spotOf(truth.k, TRUE_WAVE) : []), ...own],
    };
  });
  const through = truth ? "the reference's fastest wave" : "the lepton-number flux";
  const caption = `Linear theory for a wave exp(ik·x) in the ex element. All panels show one plane, through k = 0 and ${through}, and turned towards the electron flavour's flux across that line. A cell has the fastest growth that was found in it.${remark}${unmarked.join("")}${describeAbsent(data)}`;
  const x: Axis = { label: `k along ${vectorText(first.along, 2)} (1/cm)` };
  return figureOf({ title: "Growth over a plane of k", caption, x, columns: 4 }, panels);
}

export function shortWaveFigure(data: BoxData): Figure[] {
  const maps = mapsOf(data, "growth-far", false);
  const isWanted = ({ solver, peak, cells }: Drawn): boolean =>
    solver !== REFERENCE && Boolean(peak || cells.values.slice(-cells.ys.length).some(Boolean));
  if (!maps.some(isWanted)) return [];
  const [{ colour, remark }, [truth], [first]] = [scaleOf(data), peaksOf(data, REFERENCE), maps];
  const y: Axis = { label: `Angle from ${vectorText(first.along, 2)} (°)`, ticks: [-90, 0, 90, 180] };
  const panels = maps.map((map): MapPanel => {
    const { solver, cells, peak } = map;
    const [{ xs, ys }, end] = [cells, cells.xs[cells.xs.length - 1]];
    const spotOf = ({ k, size }: Peak, look: Pick<Spot, "symbol" | "label">): Spot[] => {
      const { a, b, isInside } = partsIn(map, k);
      const angle = DEGREES * angleOf(a, b, (1.5 * ys[0] - 0.5 * ys[1]) / DEGREES);
      const beyond = {
        symbol: "triangle",
        label: "the closure's fastest short wave lies further out",
      } as const;
      return isInside && size >= xs[0]
        ? [spotAt(Math.min(size, end), angle, size > end ? beyond : look)]
        : [];
    };
    const from =
      vectorText(map.along, 2) === vectorText(first.along, 2) ? "" : ` from ${vectorText(map.along, 2)}`;
    return {
      ...cells,
      title: `${solver},${from} towards ${vectorText(map.across, 2)}`,
      solver,
      y,
      colour,
      aspect: 1,
      spots: [
        ...(truth ? spotOf(truth, TRUE_WAVE) : []),
        ...(peak ? spotOf(peak, { symbol: "circle", label: "the closure's fastest short wave" }) : []),
      ],
    };
  });
  const caption = `Every direction in a plane of k, out to waves far shorter than the reference's. Each closure's plane is turned about the line at 0° to hold its own fastest short wave, and its title gives the direction at 90°. A false wave lies on a ridge that is far thinner than it is drawn: a cell has the fastest growth that was found in it. ${remark}${describeAbsent(data)}`;
  const x: Axis = { label: "|k| (1/cm)", type: "log" };
  return figureOf({ title: "Short waves in every direction", caption, x, columns: 4 }, panels);
}
