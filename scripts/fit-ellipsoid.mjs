// Fits the network of shared-ellipsoid to the rays' linear theory, and prints its weights. After a build, it takes
// about ten minutes: node scripts/fit-ellipsoid.mjs > src/closures/built-in/ellipsoid-weights.ts
// It draws its own states, of nue and nuebar alone, and reads none of the suites.

import { blankEllipsoid } from "../dist/closures/built-in/ellipsoid.js";
import { adjustmentsFor, INPUTS, OUTPUTS, setCrossed } from "../dist/closures/built-in/lepton-ellipsoid.js";
import { shapeOf, sidesOf } from "../dist/closures/built-in/lepton-sides.js";
import { LIGHT_SPEED_CM_S } from "../dist/physics/constants.js";
import { ALONG_Z, add3, dot3, scale3, unit3 } from "../dist/physics/space.js";
import { buildBoxModel } from "../dist/testbeds/box/physics/model.js";
import { linearProblem } from "../dist/testbeds/box/physics/question.js";
import { projectedOn } from "../dist/testbeds/box/physics/sphere.js";
import { referenceTheory } from "../dist/testbeds/box/solving/stability/theories.js";
import { climb, wavesOf } from "./ellipsoid-waves.mjs";
import { solve } from "./linear-system.mjs";

const [UNITS, STATES, STEPS, SHALLOWEST] = [16, 2400, 100, 1e-3];
/** What an error in the wavevector, and a short wave, count for beside an error in the growth. */
const [OF_WAVEVECTOR, OF_SHORT] = [0.2, 1];
/** Short waves are sought at these multiples of the rays' wavenumber, and are free up to this share of their growth. */
const [SHELLS, FREE] = [[10, 100], 0.05];
/** An error counts by its square up to SMALL, by its size up to LARGE, and by its logarithm beyond. */
const [SMALL, LARGE] = [0.01, 0.3];
const [NUDGE, DECAY] = [1e-5, 2e-5];

let seed = 12345;
function between(low, high) {
  seed = (seed * 48271) % 2147483647;
  return low + ((high - low) * seed) / 2147483647;
}

const range = (length) => [...Array(length).keys()];
const length = (v) => Math.sqrt(dot3(v, v));
const moved = (values, index, by) => values.map((value, i) => (i === index ? value + by : value));
const highest = (found) => found.reduce((best, own) => (own.top > best.top ? own : best));
/** Directions on one side of the states' mirror plane. */
const SPIRAL = range(50).map((i) => {
  const [v, turn] = [(i + 0.5) / 50, Math.PI * (3 - Math.sqrt(5)) * i];
  return [Math.sqrt(1 - v * v) * Math.cos(turn), v, Math.sqrt(1 - v * v) * Math.sin(turn)];
});

/** A crossed state in the plane of x and z, with the rays' fastest wave in units of nue's potential. */
function draw() {
  const [f, gap] = [between(0, 0.9), between(0, between(0, 1) < 0.7 ? 0.4 : 1.1)];
  const v = between(0, 1) < 0.1 ? Math.sign(between(-1, 1)) : between(-1, 1);
  const near = [gap * Math.sqrt(1 - v * v), 0, f + gap * v];
  const factors = [[0, 0, f], scale3(Math.min(1, 0.96 / length(near)), near)];
  const moments = [1, between(0.4, 1.6)].map((number, i) => [number, ...scale3(number, factors[i])]);
  const sides = sidesOf(...moments.map(shapeOf));
  const depth = sides ? Math.min(sides[0].number / sides[1].number, sides[1].number / sides[0].number) : 0;
  // Shallow crossings are rare and hard, so some of the deep ones are passed over.
  if (depth < SHALLOWEST || between(0, 2) < Math.sqrt(depth)) return draw();
  const [nue, nuebar] = factors.map((flux_factor, i) => ({
    number_density_cm3: 1e33 * moments[i][0],
    sphere: { kind: "max-entropy", flux_factor },
  }));
  const problem = linearProblem({ species: projectedOn({ nue, nuebar }, ALONG_Z) });
  const [wave] = referenceTheory(problem, 48).sphere.peaks;
  const whole = sides[0].number + sides[1].number;
  const unit = buildBoxModel(problem).leptonPotentialPerCm / whole;
  const k = scale3(1 / unit, wave.wavevectorPerCm);
  const J = moments[0].map((value, i) => value - moments[1][i]);
  return {
    sides,
    J,
    k,
    rate: wave.growthRatePerS / LIGHT_SPEED_CM_S / unit,
    scale: Math.max(length(k), whole / 2),
  };
}

/** Finds a state's waves, and gives its errors for adjustments near these, with the waves held where they are. */
function errorsNear({ sides, J, rate, k, scale }, adjustments) {
  const wavesFor = (given) => {
    const rule = blankEllipsoid();
    setCrossed(rule, sides, given);
    return wavesOf(rule, J);
  };
  const here = wavesFor(adjustments);
  // The wave is sought on the line through the rays' wavevector that runs from one side to the other.
  const across = unit3(add3(sides[0].mean, sides[1].mean, -1));
  const onLine = (by) => add3(k, across, by * scale);
  const scan = range(81).map((i) => (i / 40 - 1) * Math.abs(i / 20 - 2));
  let offset = highest(scan.map((at) => ({ at, top: here(onLine(at)) }))).at;
  for (let step = 0.03; step > 2e-4; step /= 2)
    offset = highest([offset, offset - step, offset + step].map((at) => ({ at, top: here(onLine(at)) }))).at;
  const [below, peak, above] = [-1e-3, 0, 1e-3].map((by) => onLine(offset + by));
  const bend = Math.max(2 * here(peak) - here(below) - here(above), 1e-6 * rate ** 2);
  const shorts = SHELLS.map((times) => {
    const onShell = (v) => scale3((times * scale) / length(v), v);
    const starts = SPIRAL.map((at) => ({ at, top: here(onShell(at)) })).sort((a, b) => b.top - a.top);
    return onShell(
      highest(starts.slice(0, 2).map(({ at }) => climb((v) => here(onShell(v)), at, 0.1, 0.03 / times))).at,
    );
  });
  const around = [0.7, 3].map(
    (radius) =>
      highest(SPIRAL.map((v) => add3(k, v, radius * scale)).map((at) => ({ at, top: here(at) }))).at,
  );
  const inside = (at) => (length(at) < SHELLS[0] * scale ? here(at) : -Infinity);
  const fastest = highest([peak, ...around].map((at) => climb(inside, at, scale / 5, rate / 30))).at;
  const slope = here(above) - here(below);
  return (given) => {
    const waves = wavesFor(given);
    const [ofPeak, ofFastest, ...ofShorts] = [peak, fastest, ...shorts].map(
      (at) => Math.sqrt(Math.max(0, waves(at))) / rate || 0,
    );
    return [
      ofFastest - 1,
      OF_WAVEVECTOR * (offset + (1e-3 * (waves(above) - waves(below) - slope)) / (2 * bend)),
      ofFastest - ofPeak,
      ...ofShorts.map((share) => OF_SHORT * Math.max(0, share - FREE)),
    ];
  };
}

function judge(weights, states) {
  const each = states.map((state) => {
    const adjustments = adjustmentsFor(state.sides, weights);
    const errorsOf = errorsNear(state, adjustments);
    return { state, adjustments, errorsOf, errors: errorsOf(adjustments) };
  });
  const costs = each.flatMap(({ errors }) =>
    errors.map((e) => LARGE * Math.log1p(Math.hypot(e, SMALL) / LARGE)),
  );
  const decay = (DECAY / 2) * Math.hypot(...weights) ** 2;
  return { weights, each, loss: costs.reduce((sum, cost) => sum + cost) / states.length + decay };
}

/** Gauss and Newton's equations, each row with its right side at its end. */
function normalEquations({ weights, each }) {
  const rows = weights.map((w, i) =>
    Float64Array.from([...weights.map((_, j) => Number(i === j) * DECAY), -DECAY * w]),
  );
  const nudged = weights.map((_, i) => moved(weights, i, NUDGE));
  for (const { state, adjustments, errorsOf, errors } of each) {
    const before = Object.values(adjustments);
    const byOutput = Object.keys(adjustments).map((name, n) =>
      errorsOf({ ...adjustments, [name]: before[n] + NUDGE }),
    );
    const byWeight = nudged.map((own) => Object.values(adjustmentsFor(state.sides, own)));
    for (const [e, error] of errors.entries()) {
      if (error === 0) continue;
      const slopeOf = (after) =>
        after.reduce((sum, value, n) => sum + (byOutput[n][e] - error) * (value - before[n]), 0) / NUDGE ** 2;
      const slopes = Float64Array.from([...byWeight.map(slopeOf), -error]);
      const size = Math.hypot(error, SMALL);
      for (const [i, row] of rows.entries()) {
        const by = slopes[i] / (size * (1 + size / LARGE) * each.length);
        for (let j = 0; j < row.length; j++) row[j] += by * slopes[j];
      }
    }
  }
  return rows;
}

const all = range(STATES).map(draw);
let weights = range(UNITS).flatMap(() =>
  range(INPUTS + OUTPUTS).map((i) => between(-1, 1) * (i < INPUTS ? 1 : 0.01)),
);
// Levenberg and Marquardt's steps, on more and more of the states. A search that finds a new wave makes the loss jump,
// so a step may raise it a little.
for (let stage = 1, damping = 0.1; stage <= 4; stage++) {
  const states = all.slice(0, (stage * STATES) / 4);
  let fit = judge(weights, states);
  for (let step = 0; step < STEPS / 4; step++) {
    const rows = normalEquations(fit);
    for (let tries = 0; tries < 6; tries++, damping = Math.min(1, 4 * damping)) {
      const change = solve(rows.map((row, i) => moved(row, i, damping)));
      const next = judge(
        fit.weights.map((w, i) => w + change[i]),
        states,
      );
      if (!(next.loss < fit.loss * (1 + 0.02 / stage))) continue;
      [fit, damping] = [next, Math.max(1e-4, damping * (next.loss < fit.loss ? 1 / 3 : 2))];
      break;
    }
  }
  weights = fit.weights;
  console.error(`${states.length} states: loss ${fit.loss.toFixed(4)}`);
}
console.log(
  "// From scripts/fit-ellipsoid.mjs. Each row is a hidden unit: a weight for each input, and then for each output.\n",
);
console.log("// biome-ignore format: a table\nexport const WEIGHTS: number[] = [");
for (let at = 0; at < weights.length; at += INPUTS + OUTPUTS)
  console.log(
    `  ${weights
      .slice(at, at + INPUTS + OUTPUTS)
      .map((w) => Number(w.toFixed(4)))
      .join(", ")},`,
  );
console.log("];");
