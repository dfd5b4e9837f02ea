// Prints a table of random states, as in the survey suite: node scripts/draw-states.mjs [seed] [count] [sphere]
// A third have no crossing, every second has heavy flavours, and in half of those nuxbar differs from nux.
// With the word sphere the fluxes are vectors, as in sphere-survey.

const [seed = 1, count = 198] = process.argv.slice(2, 4).map(Number);
const hasVectors = process.argv[4] === "sphere";
const SHALLOWEST = 0.003;

/** Park and Miller's generator. */
let state = (seed * 7919) % 2147483647;
function between(low, high) {
  state = (state * 48271) % 2147483647;
  return low + ((high - low) * state) / 2147483647;
}

const round = (value) => Number(value.toPrecision(4));

/** The unit vector with this cosine to z and this azimuth. */
const towards = (v, turn) => [
  Math.sqrt(1 - v * v) * Math.cos(turn),
  Math.sqrt(1 - v * v) * Math.sin(turn),
  v,
];

/** A flux factor that lies up to `spread` from another, in any direction that the geometry has. */
function near(f, spread) {
  const size = between(-spread, spread);
  const step = hasVectors ? towards(between(-1, 1), between(0, 2 * Math.PI)) : [1];
  const moved = f.map((part, i) => part + size * step[i]);
  return moved.map((part) => round(part * Math.min(1, 0.95 / Math.hypot(...moved))));
}

function draw(row) {
  const none = hasVectors ? [0, 0, 0] : [0];
  const [n, f] = [round(between(0.5e33, 3e33)), near(none, 0.8)];
  const other = (low, high) => [round(n * between(low, high)), near(f, 0.35)];
  const nux = row % 2 ? other(0.1, 1.1) : [0, none];
  const nuxbar = row % 4 === 3 ? [round(nux[0] * between(0.8, 1.2)), near(nux[1], 0.1)] : nux;
  return [[n, f], other(0.5, 1.5), nux, nuxbar];
}

/** Evenly spread directions: a spiral over the sphere, or cosines along the axis. */
const DIRECTIONS = hasVectors
  ? Array.from({ length: 40_000 }, (_, i) =>
      towards((i + 0.5) / 20_000 - 1, Math.PI * (3 - Math.sqrt(5)) * i),
    )
  : Array.from({ length: 2001 }, (_, i) => [i / 1000 - 1]);

/** The lepton number on the lesser side of the crossing, over that on the other. */
function depthOf(species) {
  const lepton = DIRECTIONS.map(() => 0);
  for (const [k, [n, f]] of species.entries()) {
    const size = Math.hypot(...f);
    let [low, high] = [0, 101];
    while (high - low > 1e-9) {
      const z = (low + high) / 2;
      if (1 / Math.tanh(z) - 1 / z < size) low = z;
      else high = z;
    }
    const slope = f.map((part) => (low * part) / (size || 1));
    const shape = DIRECTIONS.map((v) => Math.exp(v.reduce((sum, part, i) => sum + part * slope[i], 0)));
    const total = shape.reduce((sum, value) => sum + value);
    for (const i of shape.keys()) lepton[i] += ([1, -1, -1, 1][k] * n * shape[i]) / total;
  }
  const sides = [1, -1].map((sign) => lepton.reduce((sum, g) => sum + Math.max(0, sign * g), 0));
  return Math.min(...sides) / Math.max(...sides);
}

const parts = hasVectors ? ["n", "fx", "fy", "fz"] : ["n", "f"];
const columns = ["nue", "nuebar", "nux", "nuxbar"].flatMap((name) => parts.map((part) => `${part}_${name}`));
console.log(["id", ...columns].join(","));
for (let row = 0; row < count; ) {
  const species = draw(row);
  const depth = depthOf(species);
  // In threes, since tune holds out every third row.
  if (Math.floor(row / 3) % 3 === 1 ? depth === 0 : depth >= SHALLOWEST)
    console.log([++row, ...species.flat(2)].join(","));
}
