import type { ContinuousTableau } from "./tableau.ts";

const b = [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771];
const embedded = [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4];

/** The 5(4) pair of Cash and Karp (1990). */
export const cashKarp: ContinuousTableau = {
  name: "cash-karp",
  order: 5,
  a: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [3 / 10, -9 / 10, 6 / 5],
    [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
    [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
  ],
  b,
  error: b.map((weight, i) => weight - embedded[i]),
  // The one solution of the fourth-order conditions that needs neither the second slope nor the fifth.
  weightsAt: (t) => [
    t * (1 + t * (-115 / 42 + t * (542 / 189 - (65 / 63) * t))),
    0,
    t * t * (250 / 69 + t * (-3500 / 621 + (500 / 207) * t)),
    t * t * t * (250 / 297 - (125 / 198) * t),
    0,
    t * t * (-384 / 161 + t * (10496 / 1771 - (5760 / 1771) * t)),
    t * t * (3 / 2 + t * (-4 + (5 / 2) * t)),
  ],
};
