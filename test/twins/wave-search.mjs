// The peaks of a closure's growth by brute force: random wavevectors, and then a simplex from the best in each shell.
// It knows nothing of ridges, frequencies or derivatives.

/** Park and Miller's generator. */
export function seeded(seed) {
  let state = seed * 7919;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export function simplex(growth, start, size, random, steps) {
  const at = (k) => ({ k, rate: growth(k) });
  let points = [at(start), ...[0, 1, 2].map(() => at(start.map((part) => part + size * (random() - 0.5))))];
  for (let step = 0; step < steps; step++) {
    points.sort((a, b) => b.rate - a.rate);
    const [best, , third, worst] = points;
    if (best.rate - worst.rate < 1e-9 * best.rate) break;
    const middle = [0, 1, 2].map((i) => (points[0].k[i] + points[1].k[i] + points[2].k[i]) / 3);
    const beyond = (factor) => at(middle.map((part, i) => part + factor * (part - worst.k[i])));
    const mirrored = beyond(1);
    const next = mirrored.rate > best.rate ? beyond(2) : mirrored.rate > third.rate ? mirrored : beyond(-0.5);
    const better = next.rate > mirrored.rate ? next : mirrored;
    if (better.rate > worst.rate) points[3] = better;
    else points = points.map(({ k }) => at(k.map((part, i) => (part + best.k[i]) / 2)));
  }
  return points.reduce((a, b) => (b.rate > a.rate ? b : a));
}

/** Wavevectors are even in direction, and in the logarithm of |k| from a tenth of `scale` to `reach`. */
export function bruteForce(growth, scale, reach, samples, seed = 1) {
  const random = seeded(seed);
  const within = (k) => (Math.hypot(...k) < reach ? growth(k) : 0);
  const starts = new Map();
  for (let i = 0; i < samples; i++) {
    const [size, v, turn] = [
      0.1 * scale * ((10 * reach) / scale) ** random(),
      2 * random() - 1,
      2 * Math.PI * random(),
    ];
    const k = [Math.cos(turn), Math.sin(turn), 0].map(
      (part, j) => size * (j < 2 ? part * Math.sqrt(1 - v * v) : v),
    );
    const [rate, shell] = [within(k), `${Math.floor(Math.log2(size))} ${v > 0}`];
    if (rate > (starts.get(shell)?.rate ?? 0)) starts.set(shell, { k, rate });
  }
  return [...starts.values()]
    .map((start) => {
      let peak = start;
      for (let again = 0, before = 0; again < 8 && peak.rate > before * (1 + 1e-6); again++) {
        before = peak.rate;
        peak = simplex(within, peak.k, before / 3, random, 300);
      }
      return peak;
    })
    .sort((a, b) => b.rate - a.rate);
}
