// How far the projection on one axis changes a state's crossing.
//
// On the sphere of directions v, the lepton number is G(v) = sum of +-n exp(Z . v), over the species, with each
// exponential normalised. The projection keeps the sum of G and its flux, but not where G is negative.

import { inverseLangevin } from "../../../numerics/langevin.ts";
import { gaussLegendre } from "../../../numerics/quadrature.ts";

type Vector = [x: number, y: number, z: number];

/** A species, in a frame whose z is the axis of the projection. Its number has the sign with which it enters G. */
export interface Beam {
  number: number;
  fluxFactor: Vector;
}

/** A part sign exp(log + Z . v) of G. */
interface Term {
  sign: number;
  log: number;
  Z: Vector;
}

/** A |G| under this share of all species' mean is rounding. It is ten times the like limit on the axis. */
const ROUNDING = 1e-12;
/** Only a G that all but touches zero along a whole line needs more patches. It then counts as crossed. */
const MOST_PATCHES = 2e5;
/** The quadrature has at least this many nodes each way, and this many for each 1/sqrt(Z), which is a beam's width. */
const [FEWEST_NODES, NODES_PER_WIDTH] = [32, 8];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const scaled = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
const plus = (a: Vector, b: Vector, factor: number): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];
const length = (a: Vector): number => Math.sqrt(dot(a, a));

/** Each has its number as its mean over the sphere. Species of one shape are joined, so that nux and nuxbar cancel. */
function termsOf(beams: Beam[]): Term[] {
  const shapes = new Map<string, Beam>();
  for (const { number, fluxFactor } of beams)
    shapes.set(`${fluxFactor}`, { number: number + (shapes.get(`${fluxFactor}`)?.number ?? 0), fluxFactor });
  return [...shapes.values()]
    .filter(({ number }) => number)
    .map(({ number, fluxFactor }) => {
      const f = length(fluxFactor);
      const Z = inverseLangevin(f);
      // The mean of exp(Z . v) is sinh Z / Z, which would overflow for a narrow beam.
      const logMean = Z && Z + Math.log(-Math.expm1(-2 * Z) / (2 * Z));
      return {
        sign: Math.sign(number),
        log: Math.log(Math.abs(number)) - logMean,
        Z: scaled(fluxFactor, f && Z / f),
      };
    });
}

/** The logarithm of a sum of terms, and its gradient in v. */
function logSum(terms: Term[], v: Vector): { value: number; slope: Vector } {
  const logs = terms.map(({ log, Z }) => log + dot(Z, v));
  const top = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - top));
  const sum = weights.reduce((a, b) => a + b);
  const slope = terms.reduce((all: Vector, { Z }, i) => plus(all, Z, weights[i] / sum), [0, 0, 0]);
  return { value: top + Math.log(sum), slope };
}

/**
 * Whether G is negative in any direction, however narrow or shallow the region is. The faces of a cube are cut into
 * quarters until each patch is shown to be positive, or the middle of one is negative.
 *
 * The test is on h = ln(positive terms) - ln(negative terms). The first logarithm is convex in v, and the curvature
 * of the second is at most a quarter of the squared distance between its Z. That bounds h from below on a patch.
 */
function isNegativeSomewhere(terms: Term[]): boolean {
  const negative = terms.filter(({ sign }) => sign < 0);
  if (!negative.length) return false;
  const positive = [
    ...terms.filter(({ sign }) => sign > 0),
    { sign: 1, log: Math.log(ROUNDING), Z: [0, 0, 0] as Vector },
  ];
  const curvature =
    Math.max(...negative.flatMap((a) => negative.map((b) => length(plus(a.Z, b.Z, -1))))) ** 2 / 4;
  const patches = [0, 1, 2, 3, 4, 5].map((face) => ({ face, a: 0, b: 0, half: 1 }));
  // The loop also visits the patches that it appends.
  for (const { face, a, b, half } of patches) {
    const onCube = [0, 1, 2].map((k) => [face < 3 ? 1 : -1, a, b][(k + face) % 3]) as Vector;
    const v = scaled(onCube, 1 / length(onCube));
    const [above, below] = [logSum(positive, v), logSum(negative, v)];
    const h = above.value - below.value;
    if (h < 0 || patches.length > MOST_PATCHES) return true;
    const [slope, radius] = [plus(above.slope, below.slope, -1), Math.SQRT2 * half];
    const outward = dot(slope, v);
    const fall =
      length(plus(slope, v, -outward)) * radius + ((Math.max(0, outward) + curvature) * radius ** 2) / 2;
    if (h >= fall) continue;
    for (const da of [-half / 2, half / 2])
      for (const db of [-half / 2, half / 2]) patches.push({ face, a: a + da, b: b + db, half: half / 2 });
  }
  return false;
}

/** The number and the flux of the directions in which G is negative. `edges` are polar angles, from 0 to pi. */
function negativeSide(
  terms: Term[],
  edges: number[],
  nodes: number,
  azimuths: number,
): { number: number; flux: Vector } {
  const rule = gaussLegendre(nodes);
  const turns = Array.from({ length: azimuths }, (_, j) => (2 * Math.PI * (j + 0.5)) / azimuths);
  const [cosines, sines] = [turns.map(Math.cos), turns.map(Math.sin)];
  const [side, v] = [{ number: 0, flux: [0, 0, 0] as Vector }, [0, 0, 0] as Vector];
  for (let panel = 1; panel < edges.length; panel++) {
    const width = edges[panel] - edges[panel - 1];
    for (let i = 0; i < nodes; i++) {
      const theta = edges[panel - 1] + width * rule.nodes[i];
      const sine = Math.sin(theta);
      const weight = (width * rule.weights[i] * sine) / (2 * azimuths);
      v[2] = Math.cos(theta);
      for (let j = 0; j < azimuths; j++) {
        v[0] = sine * cosines[j];
        v[1] = sine * sines[j];
        let G = 0;
        for (const { sign, log, Z } of terms) G += sign * Math.exp(log + dot(Z, v));
        if (G >= 0) continue;
        side.number -= weight * G;
        for (let k = 0; k < 3; k++) side.flux[k] -= weight * G * v[k];
      }
    }
  }
  return side;
}

/**
 * The change that the projection makes in the growth that the crossing allows, over the larger of the two. It is -1
 * if the crossing is lost, and 1 if the projection makes one up. `crossings` are the v_z at which the projected G
 * changes sign.
 *
 * With I+ and I- the lepton numbers of the two signs, growth goes as sqrt(I+ I-), and rises with the distance between
 * the two sides' mean velocities. So that root is compared, and also its product with the distance, in case one of
 * them is unchanged by chance. The larger change is returned.
 */
export function crossingChange(species: Beam[], crossings: number[]): number {
  const sumOf = (part: (beam: Beam) => number): number => species.reduce((sum, beam) => sum + part(beam), 0);
  // In units of all species, and with the sign that makes the negative side the lesser.
  const unit = sumOf(({ number }) => Math.abs(number)) * (Math.sign(sumOf(({ number }) => number)) || 1);
  const beams = species.map((beam) => ({ ...beam, number: beam.number / unit }));
  const terms = termsOf(beams);
  if (!crossings.length) return isNegativeSomewhere(terms) ? -1 : 0;

  // Panels that end at the projected crossings resolve a side that has hardly changed, however narrow it is.
  const edges = [0, ...crossings.map(Math.acos).reverse(), Math.PI];
  const nodes = Math.max(
    FEWEST_NODES,
    ...terms.map(({ Z }) => Math.ceil(NODES_PER_WIDTH * Math.sqrt(length(Z)))),
  );
  const scalesOf = (own: Beam[], azimuths: number): number[] => {
    const lesser = negativeSide(termsOf(own), edges, nodes, azimuths);
    if (!lesser.number) return [0, 0];
    const number = own.reduce((sum, beam) => sum + beam.number, lesser.number);
    const flux = own.reduce((sum, beam) => plus(sum, beam.fluxFactor, beam.number), lesser.flux);
    const root = Math.sqrt(number * lesser.number);
    return [root, root * length(plus(scaled(flux, 1 / number), lesser.flux, -1 / lesser.number))];
  };
  const onSphere = scalesOf(beams, nodes);
  const projected = beams.map(
    ({ number, fluxFactor }): Beam => ({ number, fluxFactor: [0, 0, fluxFactor[2]] }),
  );
  const onAxis = scalesOf(projected, 2);
  const [first, second] = onAxis.map(
    (scale, i) => (scale - onSphere[i]) / (Math.max(scale, onSphere[i]) || 1),
  );
  return Math.abs(first) > Math.abs(second) ? first : second;
}
