// Seeded states on the sphere. They serve the tests and the benchmark of the rays' linear theory.

/** The projection plays no part in the theory on the sphere, so it is left isotropic. */
export const speciesOf = (density, sphere) => ({
  number_density_cm3: density * 1e33,
  angular: { kind: "isotropic" },
  sphere,
});

export const beam = (density, flux_factor, kind = "max-entropy") => speciesOf(density, { kind, flux_factor });

export function randomDirection(draw) {
  const [z, turn] = [2 * draw() - 1, 2 * Math.PI * draw()];
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
}

/**
 * A third of the states have flux factors up to 0.98. The fluxes point anywhere, or within some tens of degrees of one
 * direction, or within a few. Half of the states have heavy flavours, which differ between the helicities.
 */
export function randomSphereState(draw) {
  const most = [0.4, 0.8, 0.98][Math.floor(3 * draw())];
  const [common, together] = [randomDirection(draw), [0, 2, 10][Math.floor(3 * draw())]];
  const flux = () => {
    const way = randomDirection(draw).map((part, i) => part + together * common[i]);
    const size = (most * Math.min(1, 1.2 * Math.sqrt(draw()))) / Math.hypot(...way);
    return way.map((part) => size * part);
  };
  const species = { nue: beam(1, flux()), nuebar: beam(0.3 + 1.2 * draw(), flux()) };
  if (draw() < 0.5) return { species };
  const share = 0.6 * draw();
  return {
    species: { ...species, nux: beam(share, flux()), nuxbar: beam(share * (0.8 + 0.4 * draw()), flux()) },
  };
}

/** Random states with nuebar scaled until `depthOf` gives a depth, to 1%. In half of them it is scaled up. */
export function shallowSphereStates(draw, count, depth, depthOf) {
  const states = [];
  while (states.length < count) {
    const { species } = randomSphereState(draw);
    const scaled = (density) => ({
      species: { ...species, nuebar: beam(density, species.nuebar.sphere.flux_factor) },
    });
    const even =
      1 + ((species.nuxbar?.number_density_cm3 ?? 0) - (species.nux?.number_density_cm3 ?? 0)) / 1e33;
    let [deep, shallow] = [even, states.length % 2 ? 1e-3 : 1e3];
    if (!(depthOf(scaled(shallow)) < depth)) continue;
    for (let i = 0; i < 30; i++) {
      const middle = Math.sqrt(deep * shallow);
      const own = depthOf(scaled(middle));
      [deep, shallow] = own < depth ? [deep, middle] : [middle, shallow];
      if (own >= depth && own < 1.01 * depth) break;
    }
    states.push(scaled(deep));
  }
  return states;
}
