// The values that P must have or lie between: those of isotropy and of a beam, and those of some distribution.

import { formatNumber } from "../format.ts";
import { add, type Matrix, norm, scale } from "../physics/flavour.ts";
import { frameAlong, type Triple } from "../physics/space.ts";
import {
  AXIS,
  alike,
  beside,
  mismatch,
  mixture,
  type Pressure,
  SPHERE,
  type Space,
  type Subject,
  type TestState,
  told,
  weighted,
} from "./pressure-states.ts";
import { type CounterExample, type Property, showMatrix } from "./property.ts";

export const LIMIT: number = 1e-6;

/** The partners beside which a limit is tried, after one that is like the mode. Their flux has one direction, or the opposite. */
const PARTNERS: [kind: string, fluxFactors: number[]][] = [
  ["isotropic", [0]],
  ["half-beamed", [0.5, -0.5]],
  ["beamed", [1, -1]],
];
const besideLikeOr = (kinds: string[]): string =>
  `beside a ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(["like", ...kinds])} partner`;

type Law = (state: TestState) => Pressure;

const isotropic: Law = ({ E, F }) => F.map((_, i) => F.map((_, j) => scale(i === j ? 1 / 3 : 0, E)));
const beamed: Law = ({ E, F }) => F.map((a) => F.map((b) => scale((a.trace * b.trace) / E.trace ** 2, E)));

function limit({ pressures, rounding }: Subject, states: TestState[], law: Law): CounterExample | undefined {
  return mismatch(states, pressures(states), states.map(law), Math.max(LIMIT, rounding));
}

/**
 * A closure that sees its partner must meet a limit beside one like itself. Beside others it may depart from it on
 * purpose, to give both helicities the same speeds. That is no defect, but its author should know of it.
 */
function limitBesidePartners(subject: Subject, states: TestState[], law: Law): CounterExample | undefined {
  const besideAlike = limit(subject, states, law);
  if (besideAlike && !besideAlike.small) return { text: `${besideLikeOr([])}, ${besideAlike.text}` };
  const tried = PARTNERS.map(([name, fluxFactors]) => {
    const paired = fluxFactors.flatMap((f) =>
      states.map((state) => beside(state, 0.7, mixture(0.8, f, f, 0, subject.space[0]))),
    );
    return { name, found: limit(subject, paired, law) };
  });
  // A closure that misses by a fit's error beside a like partner is held to no more beside the others.
  const failed = tried.filter(({ found }) => found && !(besideAlike && found.small));
  if (!failed.length) return besideAlike;
  const scope = `only ${besideLikeOr(tried.filter((own) => !failed.includes(own)).map(({ name }) => name))}`;
  return { text: `it holds ${scope}, and ${failed.at(-1)?.found?.text}`, scope };
}

const STEPS = Array.from({ length: 201 }, (_, i) => i / 100 - 1);
const least = (matrix: Matrix): number => (matrix.trace - norm(matrix)) / 2;

/** The matrices are the integrals of (1 - v^2) rho and of (v - u)^2 rho, and rho has no negative eigenvalue. */
function negativeEigenvalue(E: Matrix, F: Matrix, P: Matrix, rounding: number): string | undefined {
  const rest = least(add(E, scale(-1, P)));
  if (!(rest >= -rounding)) return `E - P has the eigenvalue ${formatNumber(rest)}`;
  const spreads = STEPS.map((u) => least(add(P, add(scale(-2 * u, F), scale(u * u, E)))));
  const worst = Math.min(...spreads);
  if (worst >= -rounding) return undefined;
  return `P - 2uF + u^2 E at u = ${formatNumber(STEPS[spreads.indexOf(worst)])} has the eigenvalue ${formatNumber(worst)}`;
}

/** They cover half the sphere evenly, about 20 degrees apart. The other half gives the same tests. */
const HEMISPHERE = Array.from({ length: 48 }, (_, k) => {
  const [z, turn] = [(k + 0.5) / 48, k * Math.PI * (3 - Math.sqrt(5))];
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
});

/** At right angles to the first direction of the test states, where a beam's pressure is least. */
const ACROSS = frameAlong(SPHERE[0] as Triple).slice(0, 2);

/**
 * On the sphere the test is made along many directions. Given P_ii = E, a quadratic in v that is nowhere negative on the
 * sphere is a sum of squares (n.v - u)^2, so no other quadratic could show more.
 */
function realizability({ pressures, space, skewed, rounding }: Subject): CounterExample | undefined {
  const coarse = [0, 0.3, 0.6, 0.9, -0.5];
  const [n] = space;
  const oneShape = STEPS.map((f) => mixture(0.8, f, f, 0.7, n));
  const states = [
    ...oneShape,
    ...coarse.flatMap((f) =>
      coarse.flatMap((other) => [0, 0.7].map((turn) => mixture(0.7, f, other, turn, n))),
    ),
    ...skewed,
  ];
  for (const [i, tensor] of pressures(states).entries()) {
    const { E, F } = states[i];
    const directions =
      space === AXIS ? AXIS : [...space, ...ACROSS, ...(i < oneShape.length ? [] : HEMISPHERE)];
    for (const along of directions) {
      const P = weighted(
        along,
        tensor.map((row) => weighted(along, row)),
      );
      const found = negativeEigenvalue(E, weighted(along, F), P, rounding);
      if (!found) continue;
      const where = space === AXIS ? "" : `along (${along.map((part) => formatNumber(part)).join(", ")}), `;
      return { text: told(states[i], `${where}P is ${showMatrix(P)}, and ${found}`) };
    }
  }
  return undefined;
}

export function limitProperties(space: Space, partner: boolean): Property<Subject>[] {
  const limitProperty = (name: string, text: string, states: TestState[], law: Law): Property<Subject> => ({
    name,
    statement: partner ? `${text}, ${besideLikeOr(PARTNERS.map(([kind]) => kind))}.` : `${text}.`,
    kind: "defect",
    search: (subject) => (partner ? limitBesidePartners : limit)(subject, states, law),
  });
  const [atRest, inBeam, along] =
    space === AXIS
      ? ["P = E/3", "In a beam, where F = E or -E, P = E", "for any u"]
      : [
          "P_ij = delta_ij E/3",
          "In a beam, where F_i = n_i E, P_ij = n_i n_j E",
          "for any u and along any direction",
        ];
  return [
    limitProperty("isotropy", `With no flux, ${atRest}`, alike(0, space.slice(0, 1)), isotropic),
    limitProperty("free streaming", inBeam, [...alike(1, space), ...alike(-1, space)], beamed),
    {
      name: "realizability",
      statement: `E - P and P - 2uF + u^2 E have no negative eigenvalue, ${along}.`,
      kind: "limit",
      search: realizability,
    },
  ];
}
