// The header that tells the kernel what to do, as byte offsets into its memory. Both TypeScript and
// AssemblyScript read this file. The two lanes of a SIMD value are a pair of neighbouring angles.

/** Threads share out blocks of this many pairs. Sums are kept by block, so their order is fixed. */
export const BLOCK_PAIRS = 4;
/** Between bins and nodes in angle, they share out groups of this many modes, and go by tiles that stay in cache. */
export const GROUP_MODES = 4;
export const TILE_PAIRS = 32;

// Tasks. 0 to 5 are the Cash-Karp stages.
export const PRIME = 6;
export const OBSERVE = 7;
export const OPEN = 8;
export const CLOSE = 9;
export const SNAPSHOT = 10;
export const GATHER_BINS = 11;
export const SPREAD_TO_BINS = 12;

// u32 counts and flags.
export const TASK = 0;
/** Of the angles that are stepped: the bins, or the nodes that stand for them. */
export const PAIRS = 4;
/** Quaternions that are stepped for each angle: every mode, or a window's nodes. */
export const NODES = 8;
export const MODES = 12;
export const WINDOWED = 16;
export const PROBE = 20;

// u32 addresses.
/** [pair]: u, then the angle weights of nue, nux, nuebar and nuxbar. */
export const ANGLE_TABLE = 24;
/** [mode], as f64: electron share, heavy share, strength, luminosity weight. */
export const MODE_TABLE = 28;
/** [node], as f64. */
export const NODE_OMEGA = 32;
/** [pair][mode]: each mode's quaternion, as of the start of the window. */
export const STATE = 36;
/** [pair][node]: the weight in the mean field. */
export const WEIGHT = 40;
/** [pair][node]: w, x, y of the starting quaternion, then each helicity's luminosity vector. */
export const FRAME = 44;
/** [node][mode], as f64: the interpolation weight times strength, and times luminosity weight. */
export const GATHER = 48;
/** [energy][node / 2], as f64: the even and odd parts of the interpolation weight. */
export const SPREAD = 52;
/** [block], as f64. */
export const SUMS = 56;
/** [mode]: the vectors of E, F and P. */
export const MOMENTS = 60;
/** Seven arrays [pair][node] of quaternions: the state, then the six slopes times the step. */
export const SLOTS = 64;

// f64 values.
/** R^2 / r^2 where the slope is taken, and where the sums are. */
export const SLOPE_X = 96;
export const SUMS_X = 104;
export const HALF_STEP = 112;
export const VACUUM_X = 120;
export const VACUUM_Z = 128;
/** lambda z + hE, which a ray feels over v. */
export const FIELD_E = 136;
export const FIELD_F = 160;
/** Seven weights of slopes, and six of their errors. */
export const SLOPE_WEIGHTS = 184;
export const ERROR_WEIGHTS = 240;

// u32, for windows in angle. STATE and ANGLE_TABLE point at either the bins' arrays or the nodes'.
/** Their count, or 0 while the angle bins are stepped. */
export const ANGLE_NODES = 288;
export const BIN_PAIRS = 292;
export const BIN_TABLE = 296;
export const BIN_STATE = 300;
export const NODE_TABLE = 304;
export const NODE_STATE = 308;
/** [pair of nodes][mode]: w, x, y of the starting quaternion, then the share of the mode's ee - xx. */
export const NODE_STARTS = 312;
/** [pair of bins, to the middle][pair of nodes]: the even and odd parts of the interpolation weight. */
export const BIN_WEIGHTS = 316;
/** As f64: what angle-nodes.ts keeps from leg to leg. */
export const LEDGER = 320;
export const HEADER_BYTES = 384;

// Sizes in bytes.
export const LEDGER_BYTES = 64;
export const ANGLE_BYTES = 80;
export const MODE_BYTES = 32;
export const FRAME_BYTES = 144;
export const MOMENT_BYTES = 144;
export const STAGE_SUM_BYTES = 64;
export const OBSERVE_SUM_BYTES = 144;
