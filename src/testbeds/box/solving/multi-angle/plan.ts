// Where the kernel's arrays lie in its memory, and how the box is divided among threads.

import { signalBytes } from "../../../../numerics/thread-team.ts";
import { Layout } from "../../physics/layout.ts";
import type { State } from "../../physics/state.ts";
import * as at from "./layout.ts";

export interface RayGrid {
  cells: number;
  rays: number;
  /** The most threads that may work on it, the leader included. */
  threads: number;
  /** Defaults to 2. */
  flavours?: 2 | 3;
  /** Whether the kernel works in single precision. */
  single?: boolean;
  /** For the kernel in which each population has its own rays. */
  groups?: number;
}

/** How many angles the kernel steps at once. */
export const lanesOf = ({ single }: RayGrid): number => (single ? 4 : 2);
/** The entries of a row. */
export const pairsOf = (grid: RayGrid): number =>
  grid.groups ? grid.rays + 1 + at.MEAN_FIELD_ENTRIES : Math.ceil(grid.rays / lanesOf(grid));

/** Rows are an odd number of cache lines apart, so that a stencil's rows do not compete for the same cache sets. */
export const rowStride = (grid: RayGrid): number =>
  64 * (Math.ceil((pairsOf(grid) * pairBytes(grid)) / 64) | 1);

export const pairBytes = ({ flavours, groups }: RayGrid): number =>
  groups ? at.ENTRY_BYTES : flavours === 3 ? at.MATRIX_BYTES : at.VECTOR_BYTES;

/** The rows of the box, and those beyond its ends. */
export const groupStride = (grid: RayGrid): number => (grid.cells + 2 * at.REACH + 1) * rowStride(grid);

export interface Plan {
  /** The address of the first cell in each of the step's fields. They are evenly spaced. */
  fields: number[];
  angleTable: number;
  stencils: number;
  content: number;
  tallies: number;
  moments: number;
  scratch: number[];
  signals: number;
  bytes: number;
}

const SCRATCH_BYTES = 1024;

export function planMemory(state: State, grid: RayGrid): Plan {
  const { cells, threads, groups, rays } = grid;
  const pairs = pairsOf(grid);
  const rowBytes = rowStride(grid);
  let bytes = at.HEADER_BYTES;
  // The odd 448 bytes keep fields that are read together out of each other's cache sets.
  const take = (size: number): number => {
    const length = 4096 * Math.ceil(size / 4096) + 448;
    bytes += length;
    return bytes - length;
  };
  const places = {
    fields: Array.from(
      { length: at.STAGES + 1 },
      () => take((groups || 1) * groupStride(grid)) + at.REACH * rowBytes,
    ),
    angleTable: take(groups ? (rays + 1) * at.RAY_BYTES : pairs * at.SPHERE_ANGLE_BYTES),
    stencils: take(groups ? 0 : (at.STAGES + 1) * pairs * at.STENCIL_BYTES),
    content: take(
      groups ? groups * (at.GROUP_BYTES + rays * at.REST_BYTES) : 16 * pairs * state.populations.length,
    ),
    tallies: take(cells * at.TALLY_BYTES),
    moments: take(3 * Float64Array.BYTES_PER_ELEMENT * new Layout(state, cells).fieldSize),
    scratch: Array.from({ length: threads }, () => take(SCRATCH_BYTES)),
    signals: take(signalBytes(threads)),
  };
  return { ...places, bytes };
}

/** Tiles must be this many blocks long, or the gaps at their two ends would overlap. */
const SHORTEST_TILE = 2 * at.LAG * (at.STAGES - 1);
/** With several tiles each, a thread that is ahead can take work from one that is behind. */
const TILES_PER_THREAD = 4;

/** One sweep does all the stages, unless the box is too short to give each thread a tile. */
export function planSweeps({ cells, threads }: RayGrid): { tiles: number; depth: number } {
  const blocks = Math.ceil(cells / 2);
  const each = Math.min(threads > 1 ? TILES_PER_THREAD : 1, Math.floor(blocks / (threads * SHORTEST_TILE)));
  return each ? { tiles: each * threads, depth: at.STAGES } : { tiles: blocks, depth: 1 };
}
