// The kernel's memory, shared by TypeScript and AssemblyScript. Places and lengths are in bytes.
//
// A field has a row for each cell. A row holds pairs of angles, and a pair holds x, y and z, each for its two angles.
// Three flavours have eight numbers in place of those three: see assembly/three-flavours.ts. Rows beyond each end of
// the box hold copies of the cells at its other end.

/** The stencil reaches this many cells to each side. */
export const REACH = 5;

// The header: 32-bit integers.
export const TASK = 0;
export const STAGE = 4;
export const CELLS = 8;
export const PAIRS = 12;
export const ROW_STRIDE = 16;
/** The address of field 0, which is the state. Stage n reads fields 0 to n, and writes field n + 1. */
export const STATE = 20;
export const FIELD_STRIDE = 24;
export const ANGLE_TABLE = 28;
export const TALLIES = 32;
export const MOMENTS = 36;
// The header: doubles.
/** What a turning frame adds to the z of hE, and to that of hF. */
export const FRAME = 40;
/** The weight of the slope in this stage's output, which includes the length of the step. */
export const SLOPE_WEIGHT = 56;
/** The weight of each field in this stage's output, and in the step's error. */
export const STAGE_WEIGHTS = 64;
export const ERROR_WEIGHTS = 112;
export const HEADER_BYTES = 192;

// The tasks. One thread prepares a stage. The others are shared out in units of two cells.
export const PREPARE = 0;
export const ADVANCE = 1;
export const OBSERVE = 2;

export const LAST_STAGE = 5;

/** A pair of angles, in two flavours and in three. */
export const VECTOR_BYTES = 48;
export const MATRIX_BYTES = 128;

// A pair's entry in the angle table: v, g, -g v, and the polarisations of the two helicities.
export const ANGLE_V = 0;
export const ANGLE_LEPTON = 16;
export const ANGLE_LEPTON_FLUX = 32;
export const ANGLE_NU = 48;
export const ANGLE_NUBAR = 64;
/** The eleven weights of the input's cells in this stage's output. */
export const ANGLE_STENCIL = 80;
/** The eleven weights of -v D + Q, from which those are made. */
export const ANGLE_OPERATOR = 256;
export const ANGLE_BYTES = 448;

// What the last stage notes of each cell. They are added up in one order, whichever thread wrote them.
export const ERROR_ACROSS = 0;
export const ERROR_ALONG = 8;
export const TILT = 16;
export const Z_NU = 24;
export const Z_NUBAR = 32;
export const TALLY_BYTES = 40;
