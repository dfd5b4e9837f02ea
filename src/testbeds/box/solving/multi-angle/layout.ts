// The kernel's memory, shared by TypeScript and AssemblyScript. All numbers are byte offsets.
//
// A field holds a flavour vector for each cell and angle: cell by cell, then pair of angles by pair, then x, y
// and z, each for the two angles. So a cell's mean field and all its angles lie together. Three flavours have
// eight numbers in place of the three: see assembly/three-flavours.ts.

// The header: 32-bit integers.
export const TASK = 0;
export const CELLS = 4;
export const PAIRS = 8;
// Addresses of fields: the state at the start of the step, and what a stage reads and writes.
export const STATE = 12;
export const INPUT = 16;
export const OUTPUT = 20;
/** The addresses of the six slopes. */
export const SLOPES = 24;
export const ANGLE_TABLE = 48;
export const TALLIES = 52;
export const MOMENTS = 56;
// The header: doubles.
/** The step times the weight of each slope in the output, and in the error. */
export const STAGE_WEIGHTS = 64;
export const ERROR_WEIGHTS = 112;
/** What a turning frame adds to the z of hE, and to that of hF. */
export const FRAME = 160;
export const HEADER_BYTES = 192;

/** Tasks 0 to 5 are the stages. */
export const LAST_STAGE = 5;
export const OBSERVE = 6;

/** A pair of angles, in two flavours and in three. */
export const VECTOR_BYTES = 48;
export const MATRIX_BYTES = 128;

// A pair's entry in the angle table: v, g, the polarisations of the two helicities, and its eleven weights of -v D + Q,
// with a 0 before them and after.
export const ANGLE_V = 0;
export const ANGLE_LEPTON = 16;
export const ANGLE_NU = 32;
export const ANGLE_NUBAR = 48;
export const ANGLE_STENCIL = 64;
export const ANGLE_BYTES = 272;

// What the last stage notes of each cell. They are added up in one order, whichever thread wrote them.
export const ERROR_ACROSS = 0;
export const ERROR_ALONG = 8;
export const TILT = 16;
export const Z_NU = 24;
export const Z_NUBAR = 32;
export const TALLY_BYTES = 40;
