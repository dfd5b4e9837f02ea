// A mixing model's answers on its test states, and on changed copies of them.

import { fromAxes, type Triple } from "../physics/space.ts";
import type { FlavourVectors, Mixed, MixingModel, Values } from "./closure.ts";
import { describeThrown, Misbehaviour, withoutTraceback } from "./misbehaviour.ts";
import { filled, notFiniteIn } from "./mix-faults.ts";
import {
  answersOf,
  asVectors,
  entriesOf,
  hasVectors,
  type MixState,
  partAlongZ,
  withRows,
} from "./mix-states.ts";
import {
  axisStateAt,
  DENSITY_CM3,
  madeUp,
  STATES,
  type StateAt,
  showState,
  vectorStateAt,
} from "./mix-test-states.ts";
import { noiseOf } from "./precision.ts";

export type Late = Mixed<FlavourVectors>;

/** The states of one count of flavours, on the axis or on the sphere. Fluxes along z are held as vectors too. */
export interface Bench {
  isSphere: boolean;
  states: FlavourVectors[];
  late: Late[];
  /** How the model fails on an empty flavour, if it does. The states then have none. */
  emptyFault?: string;
  mix(states: FlavourVectors[]): Late[];
  show(state: FlavourVectors): string;
  /** The noise of the late state, as a share of the density. */
  noise(): number;
}

/** Exchanges e and x, or mu and tau among three flavours. */
export function exchangeFlavours(state: Late): Late {
  return withRows(state, (row) => [...row.slice(0, -2), ...row.slice(-2).reverse()]);
}

/** Turns every flux, so that x, y and z go to these axes. */
export function turned(state: Late, axes: Triple[]): Late {
  return { ...state, F: state.F.map((row) => row.map((flux) => fromAxes(axes, flux))) };
}

const inVectors = (state: MixState): Late => (hasVectors(state) ? state : asVectors(state));

/** Nothing, if the model is not for this count of flavours. */
function benchOf(model: MixingModel, params: Values, isSphere: boolean, flavours: number): Bench[] {
  const stateAt: StateAt = isSphere ? vectorStateAt : axisStateAt;
  const asGiven = (state: FlavourVectors): MixState => (isSphere ? state : partAlongZ(state));
  const show = (state: FlavourVectors): string => showState(asGiven(state));
  const ask = (states: FlavourVectors[]) => answersOf(model, states.map(asGiven), params);
  const mix = (states: FlavourVectors[], answers = ask(states)): Late[] =>
    answers.map((late, i) => {
      const fault = late ? notFiniteIn(late) : "returned nothing";
      if (fault) throw new Misbehaviour(`${fault} for ${show(states[i])}`);
      return inVectors(late as MixState);
    });
  const noise = (): number =>
    noiseOf(STATES, (points) =>
      mix(points.map((point) => inVectors(stateAt(point, 1, flavours)))).map((late) =>
        entriesOf(late).map((x) => x / DENSITY_CM3),
      ),
    );
  const on = (states: FlavourVectors[], emptyFault?: string): Bench[] => {
    const answers = ask(states);
    if (!answers.some(Boolean)) return [];
    return [{ isSphere, states, late: mix(states, answers), emptyFault, mix, show, noise }];
  };
  const states = madeUp(stateAt, flavours).map(inVectors);
  try {
    const benches = on(states);
    // In two flavours this leaves e empty.
    if (benches.length) mix(states.filter(({ N }) => N.flat().includes(0)).map(exchangeFlavours));
    return benches;
  } catch (error) {
    return on(states.map(filled), withoutTraceback(describeThrown(error)).replace(/\.$/, ""));
  }
}

export function benchesOf(model: MixingModel, params: Values): Bench[] {
  const benches = (model.vectors ? [true, false] : [false]).flatMap((isSphere) =>
    [2, 3].flatMap((flavours) => benchOf(model, params, isSphere, flavours)),
  );
  if (!benches.length) throw new Misbehaviour("returned nothing, for two flavours and for three");
  return benches;
}
