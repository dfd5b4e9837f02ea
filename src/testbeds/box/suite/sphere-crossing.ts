// How far the projection on one axis changes a state's crossing.
//
// On the sphere of directions v, the lepton number is G(v) = sum of +-n exp(Z . v), over the species, with each
// exponential normalised. The projection keeps the sum of G and its flux, but not where G is negative.

import { gaussLegendre } from "../../../numerics/quadrature.ts";
import { add3, dot3, length3, scale3, type Triple } from "../../../physics/space.ts";
import { type Beam, negativeDirection, type Term, termsOf } from "../physics/beam-signs.ts";

export type { Beam };

/** The quadrature has at least this many nodes each way, and this many for each 1/sqrt(Z), which is a beam's width. */
const [FEWEST_NODES, NODES_PER_WIDTH] = [32, 8];

/** The number and the flux of the directions in which G is negative. `edges` are polar angles, from 0 to pi. */
function negativeSide(
  terms: Term[],
  edges: number[],
  nodes: number,
  azimuths: number,
): { number: number; flux: Triple } {
  const rule = gaussLegendre(nodes);
  const turns = Array.from({ length: azimuths }, (_, j) => (2 * Math.PI * (j + 0.5)) / azimuths);
  const [cosines, sines] = [turns.map(Math.cos), turns.map(Math.sin)];
  const [side, v] = [{ number: 0, flux: [0, 0, 0] as Triple }, [0, 0, 0] as Triple];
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
        for (const { sign, log, Z } of terms) G += sign * Math.exp(log + dot3(Z, v));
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
  if (!crossings.length) return negativeDirection(terms) ? -1 : 0;

  // Panels that end at the projected crossings resolve a side that has hardly changed, however narrow it is.
  const edges = [0, ...crossings.map(Math.acos).reverse(), Math.PI];
  const nodes = Math.max(
    FEWEST_NODES,
    ...terms.map(({ Z }) => Math.ceil(NODES_PER_WIDTH * Math.sqrt(length3(Z)))),
  );
  const scalesOf = (own: Beam[], azimuths: number): number[] => {
    const lesser = negativeSide(termsOf(own), edges, nodes, azimuths);
    if (!lesser.number) return [0, 0];
    const number = own.reduce((sum, beam) => sum + beam.number, lesser.number);
    const flux = own.reduce((sum, beam) => add3(sum, beam.fluxFactor, beam.number), lesser.flux);
    const root = Math.sqrt(number * lesser.number);
    return [root, root * length3(add3(scale3(1 / number, flux), lesser.flux, -1 / lesser.number))];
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
