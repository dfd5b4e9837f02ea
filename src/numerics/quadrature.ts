/** A quadrature rule on [0, 1]. */
export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

const rules = new Map<number, Rule>();

/** Exact for polynomials of degree below 2n. The nodes are the roots of P_n, by Newton's method. */
export function gaussLegendre(n: number): Rule {
  const { nodes, weights } = rules.get(n) ?? findGaussLegendre(n);
  rules.set(n, { nodes, weights });
  return { nodes: nodes.slice(), weights: weights.slice() };
}

function findGaussLegendre(n: number): Rule {
  const rule = { nodes: new Float64Array(n), weights: new Float64Array(n) };
  for (let i = 0; i < n; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let iteration = 0, before = 2; iteration < 8 && x !== before; iteration++) {
      let lower = 1;
      let value = x;
      for (let k = 2; k <= n; k++) {
        const higher = ((2 * k - 1) * x * value - (k - 1) * lower) / k;
        lower = value;
        value = higher;
      }
      slope = (n * (x * value - lower)) / (x * x - 1);
      before = x;
      x -= value / slope;
    }
    rule.nodes[i] = (1 - x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return rule;
}

/** P_0(v) to P_(count - 1)(v). They are written into `p` if it is given. */
export function legendrePolynomials(
  v: number,
  count: number,
  p: Float64Array = new Float64Array(count),
): Float64Array {
  for (let n = 0; n < count; n++)
    p[n] = n < 2 ? (n ? v : 1) : ((2 * n - 1) * v * p[n - 1] - (n - 1) * p[n - 2]) / n;
  return p;
}

const PANEL = gaussLegendre(12);

/** A rule between each two edges, by default of twelve Gauss-Legendre nodes. */
export function panelRule(edges: ArrayLike<number>, each: Rule = PANEL): Rule {
  const size = each.nodes.length;
  const nodes = new Float64Array(size * (edges.length - 1));
  const weights = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    const panel = Math.floor(i / size);
    const width = edges[panel + 1] - edges[panel];
    nodes[i] = edges[panel] + width * each.nodes[i % size];
    weights[i] = width * each.weights[i % size];
  }
  return { nodes, weights };
}

export function integratePanels(f: (x: number) => number, edges: ArrayLike<number>): number {
  const { nodes, weights } = panelRule(edges);
  return nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);
}

function tanhSinh(spacing: number, from: number, to: number): Rule {
  const ts = Float64Array.from({ length: (to - from) / spacing + 1 }, (_, i) => from + i * spacing);
  const inner = ts.map((t) => (Math.PI / 2) * Math.sinh(t));
  return {
    nodes: inner.map((s) => 1 / (1 + Math.exp(-2 * s))),
    weights: inner.map((s, i) => ((Math.PI / 4) * spacing * Math.cosh(ts[i])) / Math.cosh(s) ** 2),
  };
}

/** Crowds its nodes at both ends, for integrands that are singular or sharp there. */
export const TANH_SINH: Rule = tanhSinh(1 / 16, -4, 3.25);

/** Panels from -1 to 1, which crowd at the ends, where a beam is, and break at any corners. */
export function panelEdges(panels: number, corners: number[] = []): Float64Array {
  const edges = new Float64Array(panels + 1);
  for (let i = 0; i <= panels; i++) edges[i] = -Math.cos((Math.PI * i) / panels);
  return corners.length ? Float64Array.from(new Set([...edges, ...corners])).sort() : edges;
}
