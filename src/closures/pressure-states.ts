// The test states of a closure that gives P, on the axis or with flux vectors, and how its answers are compared.

import { add, type Matrix, norm, scale } from "../physics/flavour.ts";
import { AXIS_NAMES } from "../physics/space.ts";
import type { Asks, PressureClosure, Values } from "./closure.ts";
import { mapMoments } from "./mode-batch.ts";
import { pressuresOf } from "./pressure-batch.ts";
import { type CounterExample, SMALL_MISS, showMatrices, showMatrix } from "./property.ts";
import { hasAxisRule, type TensorClosure, type TensorState, tensorsOf } from "./tensor-batch.ts";

/** On the axis a flux has one component, and P one entry. */
export type TestState = TensorState;
export type Pressure = Matrix[][];

/** The unit vectors along which the fluxes of test states lie. */
export type Space = number[][];
export const AXIS: Space = [[1]];
export const SPHERE: Space = [
  [2 / 7, -3 / 7, 6 / 7],
  [-8 / 9, 1 / 9, 4 / 9],
  [6 / 11, 7 / 11, 6 / 11],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** A closure's answers for some states, from one call, and how far rounding may have moved them. */
export interface Subject {
  pressures(states: TestState[]): Pressure[];
  space: Space;
  /** States in which F does not lie along E, with unlike partners and sums if the closure sees them. */
  skewed: TestState[];
  noise: number;
  rounding: number;
}

/** Those for which its author wrote a rule. */
export function spacesOf(closure: PressureClosure): Space[] {
  return [...(hasAxisRule(closure) ? [AXIS] : []), ...(closure.tensor ? [SPHERE] : [])];
}

export function askerOf(closure: PressureClosure, params: Values, space: Space): Subject["pressures"] {
  if (space === SPHERE) return (states) => tensorsOf(closure as TensorClosure, params, states);
  return (states) =>
    pressuresOf(
      closure,
      params,
      states.map((own) =>
        mapMoments(
          own,
          (E) => E,
          ([F]) => F,
        ),
      ),
    ).map((P) => [[P]]);
}

/** Two states of opposite flavour along an axis, each with its own number, and its own flux factor along n. */
export function mixture(share: number, f: number, otherF: number, turn: number, n: number[]): TestState {
  const [x, y, z] = [Math.sin(turn) * 0.8, Math.sin(turn) * 0.6, Math.cos(turn)];
  const of = (a: number, b: number): Matrix => ({ ...scale(a - b, { trace: 0, x, y, z }), trace: a + b });
  const flux = of(share * f, (1 - share) * otherF);
  return { E: of(share, 1 - share), F: n.map((part) => scale(part, flux)), antineutrino: false };
}

const bothHelicities = (states: TestState[]): TestState[] =>
  states.flatMap((state) => [state, { ...state, antineutrino: true }]);

/** All flavours have this flux factor. */
export function alike(f: number, space: Space): TestState[] {
  const along = (n: number[]): TestState[] =>
    [1, 0.8, 0.5].flatMap((share) => [0, 0.7].map((turn) => mixture(share, f, f, turn, n)));
  return bothHelicities(space.flatMap(along));
}

export const weighted = (weights: number[], matrices: Matrix[]): Matrix =>
  matrices.map((matrix, i) => scale(weights[i], matrix)).reduce((sum, term) => add(sum, term));

/** Sums of mixtures along different axes, so that F does not lie along E. On the sphere their fluxes span space. */
export function skewedStates(space: Space): TestState[] {
  const along = (k: number): number[] => space[k % space.length];
  return bothHelicities(
    [-0.6, 0.1, 0.5, 0.9].map((f, i) => {
      const terms = [
        mixture(0.9, f, 0.5 * f, 0.3 * i, along(i)),
        mixture(0.7, 0.7 * f + 0.1, 0.8 * f, 1.5 + i, along(i + 1)),
        ...(space === SPHERE ? [mixture(0.8, 0.6, -0.3, 0.9 - i, along(i + 2))] : []),
      ];
      const mean = (of: (term: TestState) => Matrix): Matrix =>
        weighted(
          terms.map(() => 1 / terms.length),
          terms.map(of),
        );
      return { E: mean(({ E }) => E), F: space[0].map((_, k) => mean(({ F }) => F[k])), antineutrino: false };
    }),
  );
}

export function beside(state: TestState, by: number, { E, F }: TestState): TestState {
  return { ...state, partnerE: scale(by, E), partnerF: F.map((flux) => scale(by, flux)) };
}

/** Each with the other helicity of another state. */
export function pairedStates(space: Space): TestState[] {
  return skewedStates(space).map((state, i, all) => beside(state, 0.8, all[(i + 3) % all.length]));
}

/** Each as one of two unlike groups, which holds 0.4 of both helicities. */
export function groupedStates(space: Space): TestState[] {
  const mean = (own?: Matrix, other?: Matrix): Matrix => weighted([0.4, 0.6], [own, other] as Matrix[]);
  return pairedStates(space).map((own, i, all) => {
    const other = all[(i + 2) % all.length];
    return {
      ...own,
      totalE: mean(own.E, other.E),
      totalF: own.F.map((F, k) => mean(F, other.F[k])),
      partnerTotalE: mean(own.partnerE, other.partnerE),
      partnerTotalF: own.partnerF?.map((F, k) => mean(F, other.partnerF?.[k])),
    };
  });
}

/** The states that vary all the moments for which a closure asks. */
export const statesFor = ({ partner, totals }: Asks, space: Space): TestState[] =>
  (totals ? groupedStates : partner ? pairedStates : skewedStates)(space);

/** A closure that asks for the energy is tested at each of these. */
export const TEST_ENERGIES_MEV: number[] = [3, 15, 60];

export const withEnergies = (states: TestState[]): TestState[] =>
  states.map((own, i) => ({ ...own, energyMeV: TEST_ENERGIES_MEV[i % TEST_ENERGIES_MEV.length] }));

function given(state: TestState): string {
  const shown = (before: string, E?: Matrix, F?: Matrix[]): string =>
    E && F ? `${before}E = ${showMatrix(E)} and F = ${showMatrices(F)}` : "";
  return [
    shown(`for ${state.antineutrino ? "antineutrinos with " : ""}`, state.E, state.F),
    shown(", beside ", state.partnerE, state.partnerF),
    shown(", in groups that sum to ", state.totalE, state.totalF),
    shown(", beside ", state.partnerTotalE, state.partnerTotalF),
  ].join("");
}

/** A state with vectors takes several lines, and a screen may cut it short. So the finding then comes first. */
export function told(state: TestState, finding: string): string {
  return state.F.length > 1 ? `${finding}, ${given(state)}` : `${given(state)}: ${finding}`;
}

/** The first state with an entry that is not the one wanted. `name` is that of a lone entry, and `as` follows the wanted one. */
export function mismatch(
  states: TestState[],
  got: Pressure[],
  wanted: Pressure[],
  bound: number,
  { name = "P", as = "" } = {},
): CounterExample | undefined {
  const errors = got.flatMap((P, m) =>
    P.flatMap((row, i) =>
      row.map((entry, j) => {
        const error = add(entry, scale(-1, wanted[m][i][j]));
        return { m, i, j, size: Math.max(Math.abs(error.trace), norm(error)) };
      }),
    ),
  );
  const first = errors.find(({ size }) => !(size <= bound));
  if (!first) return undefined;
  const { m, i, j } = first;
  const entry = got[m].length > 1 ? `P_${AXIS_NAMES[i]}${AXIS_NAMES[j]}` : name;
  const text = told(
    states[m],
    `${entry} is ${showMatrix(got[m][i][j])}, not ${showMatrix(wanted[m][i][j])}${as}`,
  );
  return { text, small: errors.every(({ size }) => size < SMALL_MISS) };
}
