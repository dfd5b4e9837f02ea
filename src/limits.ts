/** What a suite may ask for. docs/suites.md states these to users. */
export const LIMITS = {
  suiteBytes: 1_000_000,
  nesting: 20,
  /** Values in a suite once its aliases are expanded. */
  values: 100_000,
  aliases: 1_000,
  nameLength: 80,
  /** Sweeps included. */
  cases: 500,
  closures: 50,
  samples: 100_001,
  energies: 5_000,
  angles: 1_000_000,
  cells: 1_000_000,
  /** Directions in the box. */
  rays: 4096,
  /** In a seed of noise. */
  seedWaves: 10_000,
  /** In a table of directions. */
  angularRows: 10_000,
  /** One solve and the results of one case. */
  memoryBytes: 3.5e9,
  tableBytes: 50_000_000,
  /** In one snapshot. */
  tableRows: 200_000,
  /** In a whole file. */
  tableLines: 1_000_000,
} as const;
