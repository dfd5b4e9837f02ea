import { gaussLegendre, legendrePolynomials, panelRule } from "./quadrature.ts";

export interface Complex {
  re: number;
  im: number;
}

/** The nodes of a panel. */
export const CAUCHY_NODES = 8;
const PANEL = gaussLegendre(CAUCHY_NODES);
const LEGENDRE = Array.from(PANEL.nodes, (node) => legendrePolynomials(2 * node - 1, CAUCHY_NODES));
/** From this many half-widths away, a panel's nodes alone give its share to 1e-11. */
const FAR = 2.5;
/** More panels than this are split in two, and each half is seen from afar by its moments alone. */
const MOST_PANELS = 64;
/** The series in the moments falls by FAR a term, so these leave 1e-11 too. */
const MOMENTS = 28;

type Integral = (u: Complex) => Complex;

/**
 * The integral of f(v) / (v - u) over some panels, for any complex u, however close to them. A real u gives the
 * limit from above. Its cost grows as the logarithm of the count of panels.
 */
export function cauchyIntegral(f: (v: number) => number, edges: Float64Array): Integral {
  const { nodes, weights } = panelRule(edges, PANEL);
  const values = nodes.map(f);
  const held = values.map((value, i) => value * weights[i]);
  const over = (from: number, to: number): Integral => {
    const own = (all: Float64Array): Float64Array => all.subarray(CAUCHY_NODES * from, CAUCHY_NODES * to);
    if (to - from <= MOST_PANELS)
      return byPanels(edges.subarray(from, to + 1), own(nodes), own(values), own(held));
    const [left, right] = [over(from, (from + to) >> 1), over((from + to) >> 1, to)];
    const afar = byMoments(edges[from], edges[to], own(nodes), own(held));
    return (u) => afar(u) ?? sumOf(left(u), right(u));
  };
  return over(0, edges.length - 1);
}

function sumOf(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

/** 1 / (t - z) is minus the sum of t^n / z^(n + 1). Nothing is given for a u that is too near. */
function byMoments(
  low: number,
  high: number,
  nodes: Float64Array,
  held: Float64Array,
): (u: Complex) => Complex | undefined {
  const half = (high - low) / 2;
  const moments = new Float64Array(MOMENTS);
  for (let i = 0; i < nodes.length; i++) {
    const t = (nodes[i] - low - half) / half;
    for (let n = 0, term = held[i] / half; n < MOMENTS; n++, term *= t) moments[n] += term;
  }
  return (u) => {
    const x = (u.re - low - half) / half;
    const y = u.im / half;
    const square = x * x + y * y;
    if (square < FAR * FAR) return undefined;
    let re = 0;
    let im = 0;
    for (let n = MOMENTS - 1; n >= 0; n--) {
      const less = re - moments[n];
      re = (less * x + im * y) / square;
      im = (im * x - less * y) / square;
    }
    return { re, im };
  };
}

/** On a panel near u, f is a sum of Legendre polynomials, whose integrals are known. `held` is weight times value. */
function byPanels(
  edges: Float64Array,
  nodes: Float64Array,
  values: Float64Array,
  held: Float64Array,
): Integral {
  const series = new Float64Array(nodes.length);
  for (let first = 0; first < nodes.length; first += CAUCHY_NODES)
    for (let j = 0; j < CAUCHY_NODES; j++)
      for (let n = 0; n < CAUCHY_NODES; n++)
        series[first + n] += (2 * n + 1) * PANEL.weights[j] * LEGENDRE[j][n] * values[first + j];

  return (u) => {
    let re = 0;
    let im = 0;
    for (let panel = 0, first = 0; first < nodes.length; panel++, first += CAUCHY_NODES) {
      const half = (edges[panel + 1] - edges[panel]) / 2;
      const x = (u.re - edges[panel] - half) / half;
      const y = u.im / half;
      if (x * x + y * y >= FAR * FAR) {
        for (let i = first; i < first + CAUCHY_NODES; i++) {
          const apart = nodes[i] - u.re;
          const share = held[i] / (apart * apart + u.im * u.im);
          re += share * apart;
          im += share * u.im;
        }
        continue;
      }
      // q_n, the integral of P_n(t) / (t - z), starts at ln((z - 1) / (z + 1)) and obeys P_n's own recurrence.
      const right = (u.re - edges[panel + 1]) / half;
      const left = (u.re - edges[panel]) / half;
      let qRe = Math.log((right * right + y * y) / (left * left + y * y)) / 2;
      let qIm = Math.atan2(2 * y, right * left + y * y);
      let lowerRe = 0;
      let lowerIm = 0;
      for (let n = 0; n < CAUCHY_NODES; n++) {
        re += series[first + n] * qRe;
        im += series[first + n] * qIm;
        const nextRe = ((2 * n + 1) * (x * qRe - y * qIm + (n ? 0 : 2)) - n * lowerRe) / (n + 1);
        const nextIm = ((2 * n + 1) * (x * qIm + y * qRe) - n * lowerIm) / (n + 1);
        lowerRe = qRe;
        lowerIm = qIm;
        qRe = nextRe;
        qIm = nextIm;
      }
    }
    return { re, im };
  };
}
