import { mixingModel } from "bulbcheck";

/** sqrt2 GF / hbar, in cm3/s. */
const RATE_PER_DENSITY = 1.9255e-22;

/** Directions along a spiral over one hemisphere, and their opposites. */
const HALF = 400;
const v = [1, -1].flatMap((sign) =>
  Array.from({ length: HALF }, (_, i) => {
    const [z, azimuth] = [(i + 0.5) / HALF, 2.39996323 * i];
    const across = Math.sqrt(1 - z * z);
    return [across * Math.cos(azimuth), across * Math.sin(azimuth), z].map((part) => sign * part);
  }),
);
const sum = (values: number[]): number => values.reduce((total, value) => total + value);
const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** A flavour rebuilt as exp(Z . v), with an approximate Z. */
function rays(N: number, F: number[]): number[] {
  const f = F.map((part) => (N > 0 ? part / N : 0));
  const Z = f.map((part) => (part * (3 - dot(f, f))) / (1.003 - dot(f, f)));
  const shape = v.map((own) => Math.exp(dot(Z, own)));
  const total = sum(shape);
  return shape.map((value) => N * (value / total));
}

/** The box-like rule on the sphere, with the usual rate: the geometric mean of the crossing's two sides. */
export default mixingModel({
  name: "my-model-3d",
  parameters: { strength: { default: 1, min: 0, max: 1.3, description: "1 shares the small side equally" } },
  // N and F each have a row for neutrinos and one for antineutrinos, with e first. Each F is [x, y, z].
  mix3d({ N, F }, { strength }) {
    const excess = [0, 1].map((h) => {
      const [e, x] = [0, 1].map((k) => rays(N[h][k], F[h][k]));
      return e.map((value, i) => value - x[i]);
    });
    const G = v.map((_, i) => excess[0][i] - excess[1][i]);
    const [above, below] = [1, -1].map((sign) => sum(G.map((g) => Math.max(0, sign * g))));
    const share = G.map((g) => Math.min(above, below) / ((g > 0 ? above : below) || 1));
    const flavours = N[0].length;
    // N and F are this call's own copies.
    for (const h of [0, 1])
      for (let k = 0; k < flavours; k++)
        for (let i = 0; i < v.length; i++) {
          const gain = (strength * share[i] * excess[h][i] * (k ? 1 : 1 - flavours)) / flavours;
          N[h][k] += gain;
          for (let axis = 0; axis < 3; axis++) F[h][k][axis] += gain * v[i][axis];
        }
    return { N, F, rate: RATE_PER_DENSITY * Math.sqrt(above * below) };
  },
});
