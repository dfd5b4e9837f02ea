// The header that tells the kernel what to do, as byte offsets into its memory. Both TypeScript and
// AssemblyScript read this file. The two lanes of a SIMD value are a pair of neighbouring angles.

/** Threads share out blocks of this many pairs. Sums are kept by block, so their order is fixed. */
export const BLOCK_PAIRS = 4;

// Tasks. 0 to 5 are the Cash-Karp stages.
export const PRIME = 6;
export const OBSERVE = 7;
export const OPEN = 8;
export const CLOSE = 9;
export const SNAPSHOT = 10;

// u32 counts and flags.
export const TASK = 0;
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
export const HEADER_BYTES = 320;

// Sizes in bytes.
export const ANGLE_BYTES = 80;
export const MODE_BYTES = 32;
export const FRAME_BYTES = 144;
export const MOMENT_BYTES = 144;
export const STAGE_SUM_BYTES = 64;
export const OBSERVE_SUM_BYTES = 144;
