// Evolutions on the sphere, in the units of cases.ts.
import { scale3 } from "../../src/physics/space.ts";
import { projectedOn } from "../../src/testbeds/box/physics/sphere.ts";
import { entropic, mixed, species, until } from "./cases.ts";

export const lobe = (share, flux_factor, kind = "max-entropy") => ({
  ...species(share),
  sphere: { kind, flux_factor },
});

/** A problem of some species, in a box along a direction. */
export const along = (direction, all, base = mixed) => ({
  ...base,
  box: { ...base.box, direction },
  species: projectedOn(all, scale3(1 / Math.hypot(...direction), direction)),
});

const [nue, nuebar] = [lobe(1, [0.3, 0, 0.2]), lobe(0.9, [-0.2, 0, -0.3])];
const heavy = lobe(0.3, [0.1, 0.4, -0.2]);

/** By the symmetry of G about the box. In none do the species themselves have one. */
export const BY_SYMMETRY = {
  none: along([0.3, 0.5, 0.8], { nue, nuebar, nux: heavy, nuxbar: lobe(0.2, [0, -0.3, 0.1], "linear") }),
  mirror: along([0.6, 0, 0.8], { nue, nuebar, nux: heavy, nuxbar: heavy }),
  axis: along([0, -1, 1], {
    nue: lobe(1, [0, 0, 1 / 3], "linear"),
    nuebar: lobe(1, [0, 1 / 3, 0], "linear"),
  }),
};

/** A suite's case whose G varies strongly with the azimuth. */
export const skew = {
  species: { nue: species(1, entropic([0.6, 0, 0.3])), nuebar: species(1.2, entropic([0, 0, 0.7])) },
  box: { length_cm: 8 },
  times: until(22, 21),
};
