// The signal speeds of a closure: the eigenvalues of the Jacobian of its fluxes. Where one is complex, a wave of
// wavenumber k grows at k times its imaginary part, so the equations are ill-posed.

import { formatNumber, vectorText } from "../../../../format.ts";
import type { Triple } from "../../../../physics/space.ts";
import type { Variable } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import type { MomentScheme } from "../moment/scheme.ts";
import { type Linearised, linearise } from "./linearise.ts";
import { spectrumOf } from "./spectrum.ts";

/** The parts of a flavour matrix. The diagonal is ee minus xx. */
export const PARTS = ["traces", "diagonal", "off-diagonals"] as const;
export type MatrixPart = (typeof PARTS)[number];

/** A speed over c. */
export interface SignalSpeed {
  re: number;
  im: number;
  /** The parts that carry it. There are several if each drives the other. */
  parts: MatrixPart[];
  /** Whether `im` is more than the closure's rounding could make it. */
  complex: boolean;
  /** On the sphere, the unit vector along which it was found. */
  direction?: Triple;
}

/** No speed is trusted further than this, even in double precision. */
const LEAST_SPEED_ERROR = 1e-3;

export const PART_OF: Record<Variable["part"], MatrixPart> = {
  trace: "traces",
  x: "off-diagonals",
  y: "off-diagonals",
  z: "diagonal",
};

export const errorIn = (
  parts: readonly MatrixPart[],
  { diagonal, offDiagonal }: Linearised["error"],
): number => Math.max(...parts.map((part) => (part === "off-diagonals" ? offDiagonal : diagonal)));

/** The sets of parts that drive one another. The Jacobian is triangular in them, so each has speeds of its own. */
function coupledParts({ fluxes: [flux], variables, error }: Linearised): MatrixPart[][] {
  const partAt = (i: number): MatrixPart => PART_OF[variables[i].part];
  const drives = (from: MatrixPart, to: MatrixPart): boolean =>
    from === to ||
    flux.some(
      (row, i) =>
        partAt(i) === to &&
        row.some((entry, j) => partAt(j) === from && Math.abs(entry) > errorIn([from], error)),
    );
  const reaches = (from: MatrixPart, to: MatrixPart): boolean =>
    PARTS.some((between) => drives(from, between) && drives(between, to));
  return PARTS.map((part) => PARTS.filter((other) => reaches(part, other) && reaches(other, part))).filter(
    ([first], i) => first === PARTS[i],
  );
}

/** How far rounding may move a speed of these parts. An error in the matrix splits two equal speeds by its square root. */
export function speedError({ error }: Linearised, parts: readonly MatrixPart[] = PARTS): number {
  return Math.max(LEAST_SPEED_ERROR, Math.sqrt(errorIn(parts, error)));
}

/** The speeds of equations that are already linearised. */
export function speedsOf(linearised: Linearised): SignalSpeed[] {
  const {
    fluxes: [flux],
    variables,
  } = linearised;
  return coupledParts(linearised).flatMap((parts) => {
    const least = speedError(linearised, parts);
    const own = [...flux.keys()].filter((i) => parts.includes(PART_OF[variables[i].part]));
    const { re, im } = spectrumOf(own.length, (i, j) => flux[own[i]][own[j]]);
    return own.map((_, i) => ({ re: re[i], im: im[i], parts, complex: Math.abs(im[i]) > least }));
  });
}

/** Every signal speed in one cell. Throws a SolveError if the closure fails there. */
export function signalSpeeds(model: BoxModel, scheme: MomentScheme, cell: Float64Array): SignalSpeed[] {
  return speedsOf(linearise(model, scheme, cell));
}

/** The speed with the largest imaginary part, if any is complex. */
export function mostComplex(speeds: SignalSpeed[]): SignalSpeed | undefined {
  return speeds.filter(({ complex }) => complex).sort((a, b) => b.im - a.im)[0];
}

export function topSpeedOf(speeds: SignalSpeed[]): number {
  return Math.max(...speeds.map(({ re }) => Math.abs(re)));
}

/** Such as "the traces have complex signal speeds, 0.552 +- 0.084i c". */
export function describeSpeed({ re, im, parts, direction }: SignalSpeed): string {
  const owner = parts.length === PARTS.length ? "moments" : parts.join(" and ");
  const along = direction ? `, along ${vectorText(direction, 2)}` : "";
  return `the ${owner} ${owner === "diagonal" ? "has" : "have"} complex signal speeds, ${re.toFixed(3)} +- ${im.toFixed(3)}i c${along}`;
}

/** The most complex speed in words, or else the fastest. */
export function describeSpeeds(speeds: SignalSpeed[]): string {
  const worst = mostComplex(speeds);
  return worst
    ? describeSpeed(worst)
    : `the signal speeds are real, and at most ${formatNumber(topSpeedOf(speeds), 3)} c`;
}
