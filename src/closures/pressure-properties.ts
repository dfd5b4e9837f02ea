import { formatNumber } from "../format.ts";
import { add, type Matrix, norm, scale } from "../physics/flavour.ts";
import { type Quaternion, rotate } from "../physics/quaternion.ts";
import type { PressureClosure, PressureInput, Values } from "./closure.ts";
import { describeThrown, withoutTraceback } from "./misbehaviour.ts";
import { boundFor, pressureNoise } from "./precision.ts";
import { type PressureState, pressuresOf } from "./pressure-batch.ts";
import {
  type CounterExample,
  LOCAL,
  type Property,
  type PropertyResult,
  SMALL_MISS,
  showMatrix,
  showRotation,
  testProperties,
} from "./property.ts";

/** A closure's answers for some states, from one call, and how far rounding may have moved them. */
interface Subject {
  pressures(states: PressureState[]): Matrix[];
  /** States in which F does not lie along E, with unlike partners if the closure sees them. */
  skewed: PressureState[];
  noise: number;
  rounding: number;
}

type Search = Property<Subject>["search"];

const defect = (name: string, statement: string, search: Search): Property<Subject> => ({
  name,
  statement,
  kind: "defect",
  search,
});

const LIMIT = 1e-6;

/** The partners beside which a limit is tried, after one that is like the mode. Their flux is along z, or against it. */
const PARTNERS: [kind: string, fluxFactors: number[]][] = [
  ["isotropic", [0]],
  ["half-beamed", [0.5, -0.5]],
  ["beamed", [1, -1]],
];
const besideLikeOr = (kinds: string[]): string =>
  `beside a ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(["like", ...kinds])} partner`;

/** Two states of opposite flavour along an axis, each with its own number and flux factor. */
function mixture(share: number, f: number, otherF: number, turn: number): PressureInput {
  const [x, y, z] = [Math.sin(turn) * 0.8, Math.sin(turn) * 0.6, Math.cos(turn)];
  const of = (a: number, b: number): Matrix => ({ ...scale(a - b, { trace: 0, x, y, z }), trace: a + b });
  return { E: of(share, 1 - share), F: of(share * f, (1 - share) * otherF), antineutrino: false };
}

const bothHelicities = (states: PressureInput[]): PressureInput[] =>
  states.flatMap((state) => [state, { ...state, antineutrino: true }]);

/** All flavours have this flux factor. */
const alike = (f: number): PressureInput[] =>
  bothHelicities([1, 0.8, 0.5].flatMap((share) => [0, 0.7].map((turn) => mixture(share, f, f, turn))));

/** Sums of two mixtures along different axes, so that F does not lie along E. */
const SKEWED = bothHelicities(
  [-0.6, 0.1, 0.5, 0.9].map((f, i) => {
    const [a, b] = [mixture(0.9, f, 0.5 * f, 0.3 * i), mixture(0.7, 0.7 * f + 0.1, 0.8 * f, 1.5 + i)];
    return { ...a, E: scale(0.5, add(a.E, b.E)), F: scale(0.5, add(a.F, b.F)) };
  }),
);

/** Each with the other helicity of another state. */
const PAIRED = SKEWED.map((state, i): PressureState => {
  const { E, F } = SKEWED[(i + 3) % SKEWED.length];
  return { ...state, partnerE: scale(0.8, E), partnerF: scale(0.8, F) };
});

function given({ E, F, partnerE, partnerF, antineutrino }: PressureState): string {
  const partner =
    partnerE && partnerF && `, beside E = ${showMatrix(partnerE)} and F = ${showMatrix(partnerF)}`;
  return `for ${antineutrino ? "antineutrinos with " : ""}E = ${showMatrix(E)} and F = ${showMatrix(F)}${partner ?? ""}`;
}

function mismatch(
  states: PressureState[],
  got: Matrix[],
  wanted: Matrix[],
  bound: number,
): CounterExample | undefined {
  const sizes = got.map((P, m) => {
    const error = add(P, scale(-1, wanted[m]));
    return Math.max(Math.abs(error.trace), norm(error));
  });
  const i = sizes.findIndex((size) => !(size <= bound));
  if (i < 0) return undefined;
  const text = `${given(states[i])}: P is ${showMatrix(got[i])}, not ${showMatrix(wanted[i])}`;
  return { text, small: sizes.every((size) => size < SMALL_MISS) };
}

function limit(
  { pressures, rounding }: Subject,
  states: PressureState[],
  chi: number,
): CounterExample | undefined {
  const wanted = states.map(({ E }) => scale(chi, E));
  return mismatch(states, pressures(states), wanted, Math.max(LIMIT, rounding));
}

/**
 * A closure that sees its partner must meet a limit beside one like itself. Beside others it may depart from it on
 * purpose, to give both helicities the same speeds. That is no defect, but its author should know of it.
 */
function limitBesidePartners(
  subject: Subject,
  states: PressureInput[],
  chi: number,
): CounterExample | undefined {
  const besideAlike = limit(subject, states, chi);
  if (besideAlike && !besideAlike.small) return { text: `${besideLikeOr([])}, ${besideAlike.text}` };
  const tried = PARTNERS.map(([name, fluxFactors]) => {
    const paired = fluxFactors.flatMap((f) => {
      const { E: partnerE, F: partnerF } = mixture(0.8, f, f, 0);
      return states.map((state) => ({
        ...state,
        partnerE: scale(0.7, partnerE),
        partnerF: scale(0.7, partnerF),
      }));
    });
    return { name, found: limit(subject, paired, chi) };
  });
  // A closure that misses by a fit's error beside a like partner is held to no more beside the others.
  const failed = tried.filter(({ found }) => found && !(besideAlike && found.small));
  if (!failed.length) return besideAlike;
  const scope = `only ${besideLikeOr(tried.filter((own) => !failed.includes(own)).map(({ name }) => name))}`;
  return { text: `it holds ${scope}, and ${failed.at(-1)?.found?.text}`, scope };
}

function limitProperty(
  name: string,
  law: string,
  states: PressureInput[],
  chi: number,
  partner: boolean,
): Property<Subject> {
  const statement = partner ? `${law}, ${besideLikeOr(PARTNERS.map(([kind]) => kind))}.` : `${law}.`;
  return defect(name, statement, (subject) => (partner ? limitBesidePartners : limit)(subject, states, chi));
}

/** The matrices are the integrals of (1 - v^2) rho and of (v - u)^2 rho, and rho has no negative eigenvalue. */
function realizability({ pressures, skewed, rounding }: Subject): CounterExample | undefined {
  const steps = Array.from({ length: 201 }, (_, i) => i / 100 - 1);
  const coarse = [0, 0.3, 0.6, 0.9, -0.5];
  const states = [
    ...steps.map((f) => mixture(0.8, f, f, 0.7)),
    ...coarse.flatMap((f) => coarse.flatMap((other) => [0, 0.7].map((turn) => mixture(0.7, f, other, turn)))),
    ...skewed,
  ];
  const least = (matrix: Matrix): number => (matrix.trace - norm(matrix)) / 2;
  for (const [i, P] of pressures(states).entries()) {
    const { E, F } = states[i];
    const found = (name: string, value: number): CounterExample => ({
      text: `${given(states[i])}: P is ${showMatrix(P)}, and ${name} has the eigenvalue ${formatNumber(value)}`,
    });
    const rest = least(add(E, scale(-1, P)));
    if (!(rest >= -rounding)) return found("E - P", rest);
    const spreads = steps.map((u) => least(add(P, add(scale(-2 * u, F), scale(u * u, E)))));
    const worst = Math.min(...spreads);
    if (worst < -rounding)
      return found(`P - 2uF + u^2 E at u = ${formatNumber(steps[spreads.indexOf(worst)])}`, worst);
  }
  return undefined;
}

type Change = (matrix: Matrix) => Matrix;

/** Tries a change of E and F that should carry P along as it does E. */
function symmetry(change: string, ofE: Change, ofF: Change = ofE): Search {
  return ({ pressures, skewed, rounding }) => {
    const changed = skewed.map(({ E, F, partnerE, partnerF, antineutrino }) => ({
      E: ofE(E),
      F: ofF(F),
      partnerE: partnerE && ofE(partnerE),
      partnerF: partnerF && ofF(partnerF),
      antineutrino,
    }));
    const found = mismatch(changed, pressures(changed), pressures(skewed).map(ofE), rounding);
    return found && { text: `after ${change}, ${found.text}` };
  };
}

const times =
  (factor: number): Change =>
  (matrix) =>
    scale(factor, matrix);
const TURN = [1, 2, -3, 5].map((part) => part / Math.sqrt(39)) as Quaternion;
const covariance = symmetry(showRotation(TURN), (matrix) => ({
  trace: matrix.trace,
  ...rotate(TURN, matrix),
}));

function locality({ pressures, skewed, rounding }: Subject): CounterExample | undefined {
  const alone = skewed.flatMap((state) => pressures([state]));
  const found = mismatch(skewed, pressures(skewed), alone, rounding);
  return found && { text: `among other modes, ${found.text} as it is alone` };
}

function helicitySymmetry({ pressures, skewed, rounding }: Subject): CounterExample | undefined {
  const exchanged = skewed.map((state) => ({ ...state, antineutrino: !state.antineutrino }));
  const found = mismatch(exchanged, pressures(exchanged), pressures(skewed), rounding);
  return found && { text: `${found.text} as for the other helicity in its place` };
}

const PROPERTIES: Property<Subject>[] = [
  {
    name: "realizability",
    statement: "E - P and P - 2uF + u^2 E have no negative eigenvalue, for any u.",
    kind: "limit",
    search: realizability,
  },
  defect("covariance", "A change of flavour basis rotates P as it rotates E and F.", covariance),
  defect("mirror symmetry", "Reversing F leaves P as it is.", symmetry("reversing F", times(1), times(-1))),
  defect("scaling", "P scales as E and F do.", symmetry("scaling by 0.6", times(0.6))),
  defect(LOCAL, "A mode's P follows from its own E and F alone.", locality),
];

function subjectOf(closure: PressureClosure, params: Values): Subject {
  const noise = pressureNoise(closure, params);
  return {
    pressures: (states) => pressuresOf(closure, params, states),
    skewed: closure.partner ? PAIRED : SKEWED,
    noise,
    rounding: boundFor(noise, 1e-9),
  };
}

/** Checks what a closure that gives P should satisfy, on the moments of test distributions. */
export function checkPressureProperties(closure: PressureClosure, params: Values): PropertyResult[] {
  const partner = Boolean(closure.partner);
  const subject = subjectOf(closure, params);
  return testProperties(
    [
      limitProperty("isotropy", "With no flux, P = E/3", alike(0), 1 / 3, partner),
      limitProperty(
        "free streaming",
        "In a beam, where F = E or -E, P = E",
        [...alike(1), ...alike(-1)],
        1,
        partner,
      ),
      ...PROPERTIES,
      ...(partner
        ? [
            defect(
              "helicity symmetry",
              "Exchanging neutrinos and antineutrinos exchanges their P.",
              helicitySymmetry,
            ),
          ]
        : []),
    ],
    () => subject,
    (error) => `it ${withoutTraceback(describeThrown(error))}`,
  );
}

/**
 * Why a closure cannot be solved, if it mixes up the modes of a call. Their count and order are the solver's own
 * choice, so its result would mean nothing. Any other fault is left for the solve to find, with its place.
 */
export function nonLocality(closure: PressureClosure, params: Values): string | undefined {
  try {
    const subject = subjectOf(closure, params);
    const { pressures, skewed } = subject;
    const isRepeatable = !mismatch(skewed, pressures(skewed), pressures(skewed), LIMIT);
    const found = isRepeatable && locality({ ...subject, rounding: 100 * LIMIT });
    return found
      ? `mixes up the modes of a call. Each P must follow from its own E and F, but ${found.text}.`
      : undefined;
  } catch {
    return undefined;
  }
}
