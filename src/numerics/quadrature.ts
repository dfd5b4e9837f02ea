/** A quadrature rule on [0, 1]. */
export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** Exact for polynomials of degree below 2n. The nodes are the roots of P_n, by Newton's method. */
export function gaussLegendre(n: number): Rule {
  const rule = { nodes: new Float64Array(n), weights: new Float64Array(n) };
  for (let i = 0; i < n; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [lower, value] = [1, x];
      for (let k = 2; k <= n; k++) [lower, value] = [value, ((2 * k - 1) * x * value - (k - 1) * lower) / k];
      slope = (n * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes[i] = (1 - x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return rule;
}

const PANEL = gaussLegendre(12);

/** Twelve Gauss-Legendre nodes between each two edges. */
export function panelRule(edges: ArrayLike<number>): Rule {
  const size = PANEL.nodes.length;
  const nodes = new Float64Array(size * (edges.length - 1));
  const weights = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    const panel = Math.floor(i / size);
    const width = edges[panel + 1] - edges[panel];
    nodes[i] = edges[panel] + width * PANEL.nodes[i % size];
    weights[i] = width * PANEL.weights[i % size];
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
