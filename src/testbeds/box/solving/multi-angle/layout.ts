// The kernel's memory, shared by TypeScript and AssemblyScript. Places and lengths are in bytes.
//
// A field has a row for each cell. A row holds pairs of angles, and a pair holds x, y and z, each for its two angles.
// Three flavours have eight numbers in place of those three: see assembly/three-flavours.ts. Rows beyond each end of
// the box hold copies of the cells at its other end.
//
// In single precision a "pair" has four angles in the same bytes. The step, the frame and the weights are then single
// too, each at the start of its eight bytes. Tallies and moments are always doubles.

/** The stencil reaches this many cells to each side. */
export const REACH = 5;
/** Cells are done in blocks of two. This many blocks cover the stencil's reach. */
export const LAG = 3;
export const STAGES = 6;

// The header: 32-bit integers.
export const TASK = 0;
/** A sweep starts at this stage, and does DEPTH of them. */
export const FIRST_STAGE = 4;
export const DEPTH = 8;
export const TILES = 12;
export const CELLS = 16;
export const PAIRS = 20;
export const ROW_STRIDE = 24;
/** The address of field 0, which is the state. Stage n reads fields 0 to n, and writes field n + 1. */
export const STATE = 28;
export const FIELD_STRIDE = 32;
export const ANGLE_TABLE = 36;
/** The address of each stage's stencils, one for each pair. Those of -v D + Q follow, from which they are made. */
export const STENCILS = 40;
export const TALLIES = 44;
export const MOMENTS = 48;
export const POPULATIONS = 52;
export const RAYS = 528;
/** The address of each population's polarisation on each angle, one population after another. */
export const CONTENT = 532;
// The header: real numbers.
export const STEP_CM = 56;
/** What a turning frame adds to the z of hE, and to that of hF. */
export const FRAME = 64;
/** Each stage has a row here, with the weights of the fields and of the slope. A last row is for the step's error. */
export const WEIGHTS = 80;
export const SLOPE_WEIGHT = 56;
export const WEIGHTS_BYTES = 64;
/** This far beyond a row of weights is that of the implicit part, if there is one. */
export const TO_STIFF_WEIGHTS = 496;
export const HEADER_BYTES = 1024;

// The tasks. One thread prepares a step, and all share the others.
export const PREPARE = 0;
export const SWEEP = 1;
export const FILL_GAPS = 2;
export const OBSERVE = 3;
/** With groups: works out the sums that a row holds, for a state that was written from outside. */
export const SUM = 4;

/** One number of a pair takes 16 bytes. A pair has three in two flavours, and eight in three. */
export const VECTOR_BYTES = 48;
export const MATRIX_BYTES = 128;
export const STENCIL_BYTES = 176;

/** The place of an angle's first number among entries of `pairBytes` each. Its other numbers follow, 16 bytes apart. */
export function placeOfAngle(angle: number, pairBytes: number, lanes: number): number {
  return Math.floor(angle / lanes) * pairBytes + (16 / lanes) * (angle % lanes);
}

// A pair's entry in the angle table: v, g, -g v, and the polarisations of the two helicities.
export const ANGLE_V = 0;
export const ANGLE_LEPTON = 16;
export const ANGLE_NU = 48;
export const ANGLE_NUBAR = 64;
export const AXIS_ANGLE_BYTES = 80;
// On the sphere, v is along the box. Its two other parts follow, and then -g times each of those.
export const ANGLE_ACROSS = 80;
export const ANGLE_LEPTON_ACROSS = 112;
export const SPHERE_ANGLE_BYTES = 144;

// What the last stage notes of each cell. They are added up in one order, whichever thread wrote them.
export const ERROR_ACROSS = 0;
export const ERROR_ALONG = 8;
export const TILT = 16;
export const Z_NU = 24;
export const Z_NUBAR = 32;
export const TALLY_BYTES = 40;

// The kernel of populations that turn unlike has other fields. Its two lanes are the helicities of one group. A field
// holds group after group, each with its own rows. A row has an entry for every ray, and then one for their sum. An entry
// is x, y, ee and xx, less what they are at rest under collisions alone. The first group's row ends with the cell's hE
// and the three parts of hF, each as x, y and z.
export const ENTRY_BYTES = 64;
export const MEAN_FIELD_ENTRIES = 3;
/** In the header: how far apart the groups lie in a field. */
export const GROUP_STRIDE = 536;
/** In the header: the z of hE and of each part of hF, at rest. */
export const FIELD_AT_REST = 544;
// A ray in the angle table, in doubles: its velocity along the box and across it, its share of the sphere, its stencil.
export const RAY_WEIGHT = 24;
export const RAY_STENCIL = 32;
export const RAY_BYTES = 128;
// The content has these of each group. Absorption has three rates: for the off-diagonal, for ee and for xx.
export const GROUP_ABSORPTION = 0;
export const GROUP_SCATTERING = 48;
export const GROUP_VACUUM_X = 64;
/** With any matter. */
export const GROUP_VACUUM_Z = 80;
export const GROUP_POTENTIAL = 96;
export const GROUP_SHARE = 112;
export const GROUP_BYTES = 128;
// Its rays follow, each with its z at rest, and the factor that makes a tilt of its off-diagonal.
export const REST_SCALE = 16;
export const REST_BYTES = 32;
