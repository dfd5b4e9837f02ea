import { formatNumber } from "../format.ts";
import { add, type Matrix, matrixAt, norm, scale, setMatrix } from "../physics/flavour.ts";
import { type Quaternion, rotate } from "../physics/quaternion.ts";
import type { PressureClosure, PressureInput, Values } from "./closure.ts";
import { describeThrown, withoutTraceback } from "./misbehaviour.ts";
import { PressureBatch } from "./pressure-batch.ts";
import { pressureNoise } from "./pressure-noise.ts";
import { type PropertyResult, showMatrix } from "./property.ts";

/** A closure's answers for some states, from one call, and how far rounding may have moved them. */
interface Subject {
  pressures(states: PressureInput[]): Matrix[];
  rounding: number;
}

const LIMIT = 1e-6;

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

const given = ({ E, F, antineutrino }: PressureInput): string =>
  `for ${antineutrino ? "antineutrinos with " : ""}E = ${showMatrix(E)} and F = ${showMatrix(F)}`;

function mismatch(
  states: PressureInput[],
  got: Matrix[],
  wanted: Matrix[],
  bound: number,
): string | undefined {
  const i = got.findIndex((P, m) => {
    const error = add(P, scale(-1, wanted[m]));
    return !(Math.max(Math.abs(error.trace), norm(error)) <= bound);
  });
  return i < 0 ? undefined : `${given(states[i])}: P is ${showMatrix(got[i])}, not ${showMatrix(wanted[i])}`;
}

function limit({ pressures, rounding }: Subject, states: PressureInput[], chi: number): string | undefined {
  const wanted = states.map(({ E }) => scale(chi, E));
  return mismatch(states, pressures(states), wanted, Math.max(LIMIT, rounding));
}

/** The matrices are the integrals of (1 - v^2) rho and of (v - u)^2 rho, and rho has no negative eigenvalue. */
function realizability({ pressures, rounding }: Subject): string | undefined {
  const steps = Array.from({ length: 201 }, (_, i) => i / 100 - 1);
  const coarse = [0, 0.3, 0.6, 0.9, -0.5];
  const states = [
    ...steps.map((f) => mixture(0.8, f, f, 0.7)),
    ...coarse.flatMap((f) => coarse.flatMap((other) => [0, 0.7].map((turn) => mixture(0.7, f, other, turn)))),
    ...SKEWED,
  ];
  const least = (matrix: Matrix): number => (matrix.trace - norm(matrix)) / 2;
  for (const [i, P] of pressures(states).entries()) {
    const { E, F } = states[i];
    const found = (name: string, value: number): string =>
      `${given(states[i])}: P is ${showMatrix(P)}, and ${name} has the eigenvalue ${formatNumber(value)}`;
    const rest = least(add(E, scale(-1, P)));
    if (!(rest >= -rounding)) return found("E - P", rest);
    const spreads = steps.map((u) => least(add(P, add(scale(-2 * u, F), scale(u * u, E)))));
    const worst = Math.min(...spreads);
    if (worst < -rounding)
      return found(`P - 2uF + u^2 E at u = ${formatNumber(steps[spreads.indexOf(worst)])}`, worst);
  }
  return undefined;
}

/** A change of E and F that should carry P along as it does E. */
function symmetry(
  { pressures, rounding }: Subject,
  change: string,
  ofE: (matrix: Matrix) => Matrix,
  ofF: (matrix: Matrix) => Matrix = ofE,
): string | undefined {
  const changed = SKEWED.map(({ E, F, antineutrino }) => ({ E: ofE(E), F: ofF(F), antineutrino }));
  const found = mismatch(changed, pressures(changed), pressures(SKEWED).map(ofE), rounding);
  return found && `after ${change}, ${found}`;
}

function covariance(subject: Subject): string | undefined {
  const q = [1, 2, -3, 5].map((part) => part / Math.sqrt(39)) as Quaternion;
  const turn = `the turn (w, x, y, z) = (${q.map((part) => formatNumber(part)).join(", ")})`;
  return symmetry(subject, turn, (matrix) => ({ trace: matrix.trace, ...rotate(q, matrix) }));
}

function locality({ pressures, rounding }: Subject): string | undefined {
  const alone = SKEWED.flatMap((state) => pressures([state]));
  const found = mismatch(SKEWED, pressures(SKEWED), alone, rounding);
  return found && `among other modes, ${found} as it is alone`;
}

const PROPERTIES: [string, string, (subject: Subject) => string | undefined][] = [
  ["isotropy", "With no flux, P = E/3.", (subject) => limit(subject, alike(0), 1 / 3)],
  [
    "free streaming",
    "In a beam, where F = E or -E, P = E.",
    (subject) => limit(subject, [...alike(1), ...alike(-1)], 1),
  ],
  ["realizability", "E - P and P - 2uF + u^2 E have no negative eigenvalue, for any u.", realizability],
  ["covariance", "A change of flavour basis turns P as it turns E and F.", covariance],
  [
    "mirror symmetry",
    "Reversing F leaves P as it is.",
    (subject) =>
      symmetry(
        subject,
        "reversing F",
        (E) => E,
        (F) => scale(-1, F),
      ),
  ],
  [
    "scaling",
    "P scales as E and F do.",
    (subject) => symmetry(subject, "scaling by 0.6", (matrix) => scale(0.6, matrix)),
  ],
  ["locality", "A mode's P follows from its own E and F alone.", locality],
];

/** Checks what a closure that gives P should satisfy, on the moments of made-up distributions. */
export function checkPressureProperties(closure: PressureClosure, params: Values): PropertyResult[] {
  const pressures = (states: PressureInput[]): Matrix[] => {
    const batch = new PressureBatch(closure, params, states.length);
    for (const [m, { E, F, antineutrino }] of states.entries()) {
      setMatrix(batch.field.E, m, E);
      setMatrix(batch.field.F, m, F);
      batch.field.antineutrino[m] = Number(antineutrino);
    }
    batch.ask();
    return states.map((_, m) => matrixAt(batch.P, m));
  };
  return PROPERTIES.map(([name, statement, search]) => {
    let found: string | undefined;
    try {
      found = search({ pressures, rounding: Math.max(1e-9, 10 * pressureNoise(closure, params)) });
    } catch (error) {
      found = `it ${withoutTraceback(describeThrown(error))}`;
    }
    return { name, statement, holds: found === undefined, counter_example: found ?? null };
  });
}
