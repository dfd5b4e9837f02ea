// Prints a table of random states, as in the survey suite: node scripts/draw-states.mjs [seed] [count]
// A third have no crossing, every second has heavy flavours, and in half of those nuxbar differs from nux.

const [seed = 1, count = 198] = process.argv.slice(2).map(Number);
const SHALLOWEST = 0.003;

/** Park and Miller's generator. */
let state = (seed * 7919) % 2147483647;
function between(low, high) {
  state = (state * 48271) % 2147483647;
  return low + ((high - low) * state) / 2147483647;
}

const round = (value) => Number(value.toPrecision(4));
const near = (f, spread) => round(Math.max(-0.95, Math.min(0.95, f + between(-spread, spread))));

function draw(row) {
  const [n, f] = [round(between(0.5e33, 3e33)), round(between(-0.8, 0.8))];
  const other = (low, high) => [round(n * between(low, high)), near(f, 0.35)];
  const nux = row % 2 ? other(0.1, 1.1) : [0, 0];
  const nuxbar = row % 4 === 3 ? [round(nux[0] * between(0.8, 1.2)), near(nux[1], 0.1)] : nux;
  return [[n, f], other(0.5, 1.5), nux, nuxbar];
}

/** The lepton number on the lesser side of the crossing, over that on the other. */
function depthOf(species) {
  const v = Array.from({ length: 2001 }, (_, i) => i / 1000 - 1);
  const lepton = v.map(() => 0);
  for (const [k, [n, f]] of species.entries()) {
    let [low, high] = [-100, 101];
    while (high - low > 1e-9) {
      const z = (low + high) / 2;
      if (1 / Math.tanh(z) - 1 / z < f) low = z;
      else high = z;
    }
    const shape = v.map((x) => Math.exp(low * x));
    const total = shape.reduce((sum, value) => sum + value);
    for (const i of v.keys()) lepton[i] += ([1, -1, -1, 1][k] * n * shape[i]) / total;
  }
  const sides = [1, -1].map((sign) => lepton.reduce((sum, g) => sum + Math.max(0, sign * g), 0));
  return Math.min(...sides) / Math.max(...sides);
}

console.log("id,n_nue,f_nue,n_nuebar,f_nuebar,n_nux,f_nux,n_nuxbar,f_nuxbar");
for (let row = 0; row < count; ) {
  const species = draw(row);
  const depth = depthOf(species);
  // In threes, since tune holds out every third row.
  if (Math.floor(row / 3) % 3 === 1 ? depth === 0 : depth >= SHALLOWEST)
    console.log([++row, ...species.flat()].join(","));
}
