// Figures over many late states, with each contestant's value against the reference's.

import type { Lookup } from "../../../../compare/criterion.ts";
import { isSettled } from "../../../../compare/criterion.ts";
import { lookupIn } from "../../../../compare/verdict.ts";
import { AXIS_NAMES } from "../../../../physics/space.ts";
import type { Axis, Figure, LinePanel, Series } from "../../../../report/figure.ts";
import { figureOf, HELICITY, lines } from "../../../../report/figures/case-data.ts";
import { roundedValue } from "../../../../report/figures/digits.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxSummary } from "../../judging/comparator.ts";
import { startingVectors } from "../../judging/late/state.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { contestantsIn } from "./late.ts";

interface State {
  item: BoxSummary;
  find: Lookup;
}

/** One solver's value in one state. */
type Quantity = (state: State, solver: string) => number | null | undefined;

/** The line of exact predictions reaches this far beyond the states, so that no dot lies on the frame. */
const [MARGIN, LOG_MARGIN] = [0.03, 1.2];
const EXACT = "A dot for each state. An exact model lies on the dashed line.";

/** The panel has no series if no contestant has this quantity. */
function panelOf(states: State[], title: string | undefined, y: Axis, of: Quantity): LinePanel {
  const shown = states
    .flatMap((state) => {
      const truth = roundedValue(of(state, REFERENCE));
      return truth === null ? [] : [{ state, truth }];
    })
    .sort((a, b) => a.truth - b.truth);
  const x = shown.map(({ truth }) => truth);
  const series = contestantsIn(states.map(({ item }) => item))
    .map(
      (solver): Series => ({
        label: solver,
        solver,
        style: "dots",
        x,
        y: shown.map(({ state }) => roundedValue(of(state, solver))),
      }),
    )
    .filter((own) => own.y.some((value) => value !== null));
  const [least, most] = [x[0], x[x.length - 1]];
  const ends = y.type === "log" ? [least / LOG_MARGIN, most * LOG_MARGIN] : [least - MARGIN, most + MARGIN];
  const line: Series = {
    label: REFERENCE,
    solver: REFERENCE,
    style: "dashed",
    guide: true,
    x: ends,
    y: ends,
  };
  return {
    ...lines(title, y, series.length ? [...series, line] : []),
    names: shown.map(({ state }) => state.item.id),
  };
}

/** `stem` starts the name of a contestant's metric, and `truth` that of the reference's. */
function meansFigure(
  states: State[],
  { title, symbol, caption = EXACT }: { title: string; symbol: string; caption?: string },
  stem: string,
  truth = stem,
): Figure[] {
  const panels = HELICITY.map(({ key, name }) =>
    panelOf(
      states,
      name,
      { label: `Predicted ${symbol}` },
      ({ find }, solver) => find(solver, `${solver === REFERENCE ? truth : stem}_${key}`)?.value,
    ),
  );
  return figureOf({ title, caption, x: { label: `The reference's ${symbol}` }, columns: 2 }, panels);
}

/** Most of a late flux is the starting one, so this draws what has changed. */
function vectorFigure(states: State[]): Figure[] {
  const panels = HELICITY.flatMap(({ key, name }, h) =>
    AXIS_NAMES.map((axis, i) =>
      panelOf(states, `${name}, along ${axis}`, { label: "Predicted change" }, ({ item, find }, solver) => {
        const [late, { N, F }] = [
          find(solver, `mean_flux_${axis}_${key}`),
          startingVectors(item.inputs.problem),
        ];
        return late?.value == null ? null : late.value - F[h][0][i] / N[h][0];
      }),
    ),
  );
  const caption = `The change in each part of the electron flavour's flux, over its starting number, in the suite's axes. ${EXACT}`;
  const x = { label: "The reference's change in Fₑₑ / Nₑₑ(0)" };
  return figureOf({ title: "Late flux vectors, predicted against true", caption, x, columns: 3 }, panels);
}

function rateFigure(states: State[]): Figure[] {
  const rateOf: Quantity = ({ find }, solver) => {
    const row = find(solver, "growth_rate_per_s");
    return isSettled(row) && row.value ? row.value / 1e9 : null;
  };
  const caption = `${EXACT} A rate of 0 has no dot: such states are counted as missed or invented crossings.`;
  const x: Axis = { label: "Growth rate by linear theory (1/ns)", type: "log" };
  return figureOf({ title: "Rates, predicted against true", caption, x, columns: 2 }, [
    panelOf(states, undefined, { label: "Predicted rate (1/ns)", type: "log" }, rateOf),
  ]);
}

/** Over all the cases in which the reference has settled. */
export function predictedFigures(cases: BoxSummary[]): Figure[] {
  const states = cases
    .filter(({ certificate }) => certificate.status !== "unconverged")
    .map((item) => ({ item, find: lookupIn(item.metrics) }));
  if (states.length < 2) return [];
  const symbol = "Nₑₑ / Nₑₑ(0)";
  const relaxed = {
    title: "Late numbers after relaxation, against true",
    symbol,
    caption: `Where each model ends when a code relaxes towards its answer, and finds that anew at each step. ${EXACT}`,
  };
  const fluxes = { title: "Late fluxes, predicted against true", symbol: "Fₑₑ / Nₑₑ(0)" };
  const [onSphere, onAxis] = [true, false].map((wanted) =>
    states.filter(({ item }) => isOnSphere(item.inputs.problem) === wanted),
  );
  return [
    ...meansFigure(states, { title: "Late numbers, predicted against true", symbol }, "mean_number_ratio"),
    ...meansFigure(states, relaxed, "relaxed_number_ratio", "mean_number_ratio"),
    ...meansFigure(onAxis, fluxes, "mean_flux"),
    ...vectorFigure(onSphere),
    ...rateFigure(states),
  ];
}
