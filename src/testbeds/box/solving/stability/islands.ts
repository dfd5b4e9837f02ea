// At a shallow crossing, growth covers only a small island of the sheet on which two frequencies come close. Elsewhere
// on that sheet they repel. So a near miss on a line is followed towards smaller gaps, until the two meet and grow.

import { add3, dot3, SPACE, tripleOf } from "../../../../physics/space.ts";
import type { Stop } from "./resonances.ts";
import { axesOf, nearestPair, type Region, stepFrom } from "./summit.ts";
import { closeness, type Sample, type WaveMatrix } from "./wave-matrix.ts";

/** In scales: how far from the centre islands are sought, and the widest half gap that is followed. */
const WITHIN = 4;
const WIDEST = 0.5;
const MOST_STEPS = 5;
/** The longest step, as a share of the distance from the centre. */
const STRIDE = 0.4;

/** Newton's method on the closeness of a real pair. It gives up where that does not promise to halve. */
function approach(
  matrix: WaveMatrix,
  start: Sample,
  first: number,
  { centre, scale }: Region,
): Sample | undefined {
  let [sample, pair] = [start, first];
  for (let i = 0; i < MOST_STEPS; i++) {
    const { k, modes } = sample;
    const [low, high] = [modes[pair], modes[pair + 1]];
    if (matrix.isDamped ? closeness(sample, pair) > 0 : low.im || high.im) return undefined;
    const [a, b] = [low, high].map((mode) => matrix.derivatives(k, mode));
    const [gap, widening] = [high.re - low.re, tripleOf((j) => b.first[j].re - a.first[j].re)];
    const slope = tripleOf((j) => (-gap * widening[j]) / 2);
    const bends = SPACE.map((j) =>
      SPACE.map((l) => -(widening[j] * widening[l] + gap * (b.second[j][l].re - a.second[j][l].re)) / 2),
    );
    const q = add3(k, centre, -1);
    const { step, gain } = stepFrom(axesOf(slope, bends), STRIDE * Math.sqrt(dot3(q, q) + scale * scale));
    if (!(gain > -closeness(sample, pair) / 2)) return undefined;
    const moved = dot3(
      tripleOf((j) => a.first[j].re + b.first[j].re),
      step,
    );
    sample = matrix.at(add3(k, step));
    pair = nearestPair(sample, (low.re + high.re + moved) / 2);
    if (sample.rate > 0 && closeness(sample, pair) > 0) return sample;
  }
  return undefined;
}

/** Growing waves that lie beside a line. Frequencies that come within `resolution` merely cross. */
export function islandsBeside(
  matrix: WaveMatrix,
  line: Stop[],
  region: Region,
  resolution: number,
): Sample[] {
  const found: Sample[] = [];
  for (let i = 1; i + 1 < line.length; i++) {
    const { t, sample } = line[i];
    if (Math.abs(t) > WITHIN * region.scale) continue;
    for (let pair = 0; pair + 1 < sample.modes.length; pair++) {
      const here = closeness(sample, pair);
      if (-here < (2 * resolution) ** 2 || -here > (WIDEST * region.scale) ** 2) continue;
      if (here <= closeness(line[i - 1].sample, pair) || here < closeness(line[i + 1].sample, pair)) continue;
      const island = approach(matrix, sample, pair, region);
      if (island) found.push(island);
    }
  }
  return found;
}
