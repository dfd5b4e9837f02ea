/** A place in the unit cube. */
export type Point = number[];

/** The losses at some points. Undefined once the budget is spent, which ends the search. */
export type Losses = (points: Point[]) => Promise<number[] | undefined>;

interface Vertex {
  at: Point;
  loss: number;
}

const SCAN_POINTS = 4;
const FIRST_STEP = 0.1;
/** The search ends when its simplex is this small. */
const RESOLUTION = 1e-3;
const RESTART_STEP = 0.02;

/** Points that fill the cube evenly in any count: multiples of the powers of a generalised golden ratio. */
function scan(dimensions: number): Point[] {
  let ratio = 2;
  for (let i = 0; i < 40; i++) ratio = (1 + ratio) ** (1 / (dimensions + 1));
  return Array.from({ length: SCAN_POINTS * dimensions }, (_, i) =>
    Array.from({ length: dimensions }, (_, k) => (0.5 + i / ratio ** (k + 1)) % 1),
  );
}

const between = (from: Point, to: Point, share: number): Point => from.map((x, k) => x + share * (to[k] - x));
const distance = (a: Point, b: Point): number => Math.max(...a.map((x, k) => Math.abs(x - b[k])));
const inCube = (point: Point): Point => point.map((x) => Math.min(1, Math.max(0, x)));

/** A point outside the cube has the loss of the nearest inside, plus its distance, so the simplex keeps its volume. */
async function visit(losses: Losses, points: Point[]): Promise<Vertex[] | undefined> {
  const found = await losses(points.map(inCube));
  return found?.map((loss, i) => ({ at: points[i], loss: loss + distance(points[i], inCube(points[i])) }));
}

/** One move of Nelder and Mead on a sorted simplex: reflect, expand, contract or shrink. */
async function move(losses: Losses, simplex: Vertex[]): Promise<Vertex[] | undefined> {
  const kept = simplex.slice(0, -1);
  const [best, worst] = [simplex[0], simplex[kept.length]];
  const centre = best.at.map((_, k) => kept.reduce((sum, { at }) => sum + at[k], 0) / kept.length);
  const along = async (share: number): Promise<Vertex | undefined> =>
    (await visit(losses, [between(centre, worst.at, share)]))?.[0];

  const reflected = await along(-1);
  if (!reflected) return undefined;
  if (reflected.loss < best.loss) {
    const expanded = await along(-2);
    return expanded && [...kept, expanded.loss < reflected.loss ? expanded : reflected];
  }
  if (reflected.loss < kept[kept.length - 1].loss) return [...kept, reflected];
  const contracted = await along(reflected.loss < worst.loss ? -0.5 : 0.5);
  if (!contracted) return undefined;
  if (contracted.loss < Math.min(reflected.loss, worst.loss)) return [...kept, contracted];
  const shrunk = await visit(
    losses,
    simplex.slice(1).map(({ at }) => between(best.at, at, 0.5)),
  );
  return shrunk && [best, ...shrunk];
}

async function descend(losses: Losses, from: Point, step: number): Promise<Point | undefined> {
  const corners = from.map((x, k) => from.with(k, x + (x > 0.5 ? -step : step)));
  let simplex = await visit(losses, [from, ...corners]);
  while (simplex) {
    const [best] = simplex.sort((a, b) => a.loss - b.loss);
    if (simplex.every(({ at }) => distance(at, best.at) < RESOLUTION)) return inCube(best.at);
    simplex = await move(losses, simplex);
  }
  return undefined;
}

/**
 * Looks for the least loss in the unit cube, without derivatives: a coarse scan, then a simplex from the best
 * of it. Returns whether it settled within the budget. The caller sees every point, and keeps the best.
 */
export async function search(losses: Losses, start: Point): Promise<boolean> {
  const scanned = await visit(losses, [start, ...scan(start.length)]);
  if (!scanned) return false;
  let found = await descend(losses, scanned.reduce((a, b) => (b.loss < a.loss ? b : a)).at, FIRST_STEP);
  // In two dimensions or more, a simplex can collapse in a crease short of the minimum. A fresh one then moves on.
  while (found && start.length > 1) {
    const again = await descend(losses, found, RESTART_STEP);
    if (again && distance(again, found) < RESTART_STEP / 2) return true;
    found = again;
  }
  return found !== undefined;
}
