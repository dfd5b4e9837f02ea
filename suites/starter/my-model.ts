import { mixingModel } from "bulbcheck";

const RAYS = 200;
const v = Array.from({ length: RAYS }, (_, i) => (2 * i + 1) / RAYS - 1);
const sum = (values: number[]): number => values.reduce((total, value) => total + value);

/** A flavour rebuilt as exp(Z v), with an approximate Z. */
function rays(N: number, F: number): number[] {
  const f = N > 0 ? F / N : 0;
  const shape = v.map((own) => Math.exp(((f * (3 - f * f)) / (1.003 - f * f)) * own));
  const total = sum(shape);
  return shape.map((value) => N * (value / total));
}

/** The box-like rule: flavours share the crossing's small side, and the other side keeps the lepton number. */
export default mixingModel({
  name: "my-model",
  parameters: { strength: { default: 1, min: 0, max: 1.3, description: "1 shares the small side equally" } },
  // N and F each have a row for neutrinos and one for antineutrinos, with e first.
  mix({ N, F }, { strength }) {
    const excess = [0, 1].map((h) => {
      const [e, x] = [0, 1].map((k) => rays(N[h][k], F[h][k]));
      return e.map((value, i) => value - x[i]);
    });
    const G = v.map((_, i) => excess[0][i] - excess[1][i]);
    const [above, below] = [1, -1].map((sign) => sum(G.map((g) => Math.max(0, sign * g))));
    const flavours = N[0].length;
    const share = G.map((g) => Math.min(above, below) / ((g > 0 ? above : below) || 1));
    const mixed = (rows: number[][], power: number): number[][] =>
      rows.map((row, h) => {
        const lost =
          strength * (1 - 1 / flavours) * sum(v.map((own, i) => share[i] * excess[h][i] * own ** power));
        return row.map((value, k) => value + (k ? lost / (flavours - 1) : -lost));
      });
    return { N: mixed(N, 0), F: mixed(F, 1) };
  },
});
