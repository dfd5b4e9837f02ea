import { add, type Matrix, pressureClosure, scale } from "bulbcheck";

/** Kershaw's tensor of the trace, and its response to the part of F that does not go with E. */
export default pressureClosure({
  name: "my-tensor",
  parameters: { response: { default: 1, min: 0, max: 1, description: "0 is the built-in kershaw" } },
  // F has a matrix for each of x, y and z. With `partner: true` it also gets partnerE and partnerF.
  // `totals: true` gives the sums over the energy groups, such as totalE, and `energy: true` gives energyMeV.
  pressure3d({ E, F }, { response }) {
    const f = F.map((flux) => flux.trace / E.trace);
    const skew = F.map((flux, i) => scale(response, add(flux, scale(-f[i], E))));
    const square = f[0] ** 2 + f[1] ** 2 + f[2] ** 2;
    const along = skew.map((part, i) => scale(f[i], part)).reduce(add);
    const isotropic = add(scale((1 - square) / 3, E), scale(-2 / 3, along));
    const entry = (i: number, j: number): Matrix =>
      [
        scale(f[i] * f[j], E),
        scale(f[i], skew[j]),
        scale(f[j], skew[i]),
        scale(i === j ? 1 : 0, isotropic),
      ].reduce(add);
    return [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(i, j)));
  },
});
