// Seeded max-entropy states, in units of mu. They serve the tests and the benchmark.

/** sqrt2 GF times this density is about 1/cm. */
const DENSITY = 1.5569422e32;

const speciesOf = (share, flux_factor) => ({
  number_density_cm3: share * DENSITY,
  angular: { kind: "max-entropy", flux_factor },
});

/** The minimal standard generator of Park and Miller, on (0, 1). */
export function drawFrom(seed) {
  let state = 1e6 + 7919 * seed;
  return () => {
    state = (48271 * state) % 2147483647;
    return state / 2147483647;
  };
}

/** Flux factors of either sign. A third of the states have them up to 0.98, and half have heavy flavours. */
export function randomState(draw) {
  const most = [0.4, 0.8, 0.98][Math.floor(3 * draw())];
  const flux = () => (draw() < 0.5 ? -most : most) * Math.min(1, 1.1 * draw());
  const species = { nue: speciesOf(1, flux()), nuebar: speciesOf(0.3 + 1.2 * draw(), flux()) };
  if (draw() < 0.5) return { species };
  const [share, f] = [0.6 * draw(), flux()];
  return {
    species: { ...species, nux: speciesOf(share, f), nuxbar: speciesOf(share, f * (1 - 0.2 * draw())) },
  };
}

/**
 * The state with its nuebar scaled until the lesser integral of G's two signs is `depth` times the greater, or
 * nothing if no scale does that. `leptonOf` gives a state's G at evenly spaced v.
 */
export function withDepth({ species }, depth, leptonOf, scarce) {
  const scaled = (factor) => ({
    species: {
      ...species,
      nuebar: { ...species.nuebar, number_density_cm3: factor * species.nuebar.number_density_cm3 },
    },
  });
  const [without, own] = [0, 1].map((factor) => leptonOf(scaled(factor)));
  const ratio = (factor) => {
    const sums = [0, 0];
    for (let i = 0; i < own.length; i++) {
      const lepton = without[i] + factor * (own[i] - without[i]);
      sums[lepton > 0 ? 0 : 1] += Math.abs(lepton) * (i % (own.length - 1) ? 1 : 0.5);
    }
    return sums[1] / sums[0];
  };
  const wanted = scarce ? depth : 1 / depth;
  let [low, high] = [1e-4, 1e4];
  if (!(ratio(low) < wanted && ratio(high) > wanted)) return undefined;
  while (high > 1.0001 * low) {
    const middle = Math.sqrt(low * high);
    if (ratio(middle) < wanted) low = middle;
    else high = middle;
  }
  return scaled(low);
}

/** Random states whose crossings have one depth. In half of them the neutrinos' side is the lesser. */
export function shallowStates(draw, count, depth, leptonOf) {
  const states = [];
  while (states.length < count) {
    const state = withDepth(randomState(draw), depth, leptonOf, states.length % 2 === 0);
    if (state) states.push(state);
  }
  return states;
}
