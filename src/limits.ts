/** What a suite may ask for. docs/reference/suites.md states these to users. */
export const LIMITS = {
  suiteBytes: 1_000_000,
  nesting: 20,
  /** Values in a suite once its aliases are expanded. */
  values: 100_000,
  aliases: 1_000,
  nameLength: 80,
  /** Sweeps included. */
  cases: 500,
  /** The rows of a table of states, times its closures and the reference. */
  stateSolves: 200_000,
  /** The rows of one with `keep: summary`. */
  summarisedStates: 10_000_000,
  closures: 50,
  samples: 100_001,
  energies: 5_000,
  angles: 1_000_000,
  cells: 1_000_000,
  boxAngles: 4096,
  azimuths: 1024,
  /** In the box. */
  groups: 300,
  /** In a seed of noise. */
  seedWaves: 10_000,
  /** One solve and the results of one case. */
  memoryBytes: 3.5e9,
  /** Once unpacked. */
  tableBytes: 50_000_000,
  /** In a file of any kind of table: every line that is not blank. */
  tableRows: 1_000_000,
  /** Characters in one of its lines. */
  tableLineLength: 1_000_000,
  /** The sources that a run folder keeps, in all. docs/reference/citing.md states these two. */
  keptBytes: 100_000_000,
  /** In one folder that a suite lists. */
  keptFiles: 2_000,
} as const;
