interface Complexes {
  re: Float64Array;
  im: Float64Array;
}

let roots: Complexes = { re: new Float64Array(0), im: new Float64Array(0) };

function rootsOfUnity(count: number): Complexes {
  if (roots.re.length !== count) {
    const angles = Float64Array.from({ length: count }, (_, i) => (-2 * Math.PI * i) / count);
    roots = { re: angles.map(Math.cos), im: angles.map(Math.sin) };
  }
  return roots;
}

/**
 * The sums of u_j exp(-2 pi i n j / N), for any N, in one pass for each of its prime factors. Before a
 * pass, entry n * stride + r holds coefficient n of the subsequence u_r, u_(r + stride), ...
 */
export function fourierTransform(u: Complexes): Complexes {
  const count = u.re.length;
  let sums = u;
  for (let stride = count, factor = 2; stride > 1; stride /= factor) {
    while (stride % factor) factor++;
    sums = pass(sums, rootsOfUnity(count), stride, factor);
  }
  return sums;
}

function pass(
  { re, im }: Complexes,
  { re: cos, im: sin }: Complexes,
  stride: number,
  factor: number,
): Complexes {
  const count = re.length;
  const done = count / stride;
  const next = stride / factor;
  const nextRe = new Float64Array(count);
  const nextIm = new Float64Array(count);
  for (let n = 0; n < done * factor; n++) {
    for (let q = 0; q < factor; q++) {
      const turn = (n * q * next) % count;
      const from = (n % done) * stride + q * next;
      for (let r = 0; r < next; r++) {
        nextRe[n * next + r] += cos[turn] * re[from + r] - sin[turn] * im[from + r];
        nextIm[n * next + r] += cos[turn] * im[from + r] + sin[turn] * re[from + r];
      }
    }
  }
  return { re: nextRe, im: nextIm };
}

/** The wavenumber of entry i of a power spectrum. They ascend from the most negative. */
export function wavenumberAt(i: number, cells: number, lengthCm: number): number {
  return cells > 1 ? (2 * Math.PI * (i - (cells >> 1))) / lengthCm : 0;
}

/** |c|^2 of each wave c exp(ikz) in ex = (x - iy) / 2, from its value in each cell. The sum is the box's mean of |ex|^2. */
export function offDiagonalPower(x: Float64Array, y: Float64Array): Float64Array {
  const norm = 2 * x.length;
  return squaredSums({ re: x.map((value) => value / norm), im: y.map((value) => -value / norm) });
}

/** The same for a real quantity. */
export function realPower(values: Float64Array): Float64Array {
  return squaredSums({
    re: values.map((value) => value / values.length),
    im: new Float64Array(values.length),
  });
}

/** By ascending wavenumber. */
function squaredSums(u: Complexes): Float64Array {
  const { re, im } = fourierTransform(u);
  return re.map((_, i) => {
    const n = (i + re.length - (re.length >> 1)) % re.length;
    return re[n] ** 2 + im[n] ** 2;
  });
}
