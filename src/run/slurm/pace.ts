import { InputError } from "../../errors.ts";

/** How long each kind of wait lasts, in milliseconds. */
export interface Pace {
  /** Polls start this far apart, and slow down to the second. */
  pollMs: [number, number];
  /** For a shared file system to show what a node wrote. */
  visibleMs: number;
  /** For an array to turn up after an unclear answer from sbatch. */
  unlistedMs: number;
  /** Before a full queue is tried again, unless tasks of this run leave it. */
  retryMs: number;
  /** For a full queue or a silent controller, while nothing else moves. */
  giveUpMs: number;
}

function fromEnvironment(name: string, usualS: number): number {
  const seconds = Number(process.env[name] || usualS);
  if (!(seconds >= 0)) throw new InputError(`${name} is ${process.env[name]}. Give seconds, 0 or more.`);
  return 1000 * seconds;
}

/** Each poll is a call to the controller, which all users share, and squeue's manual asks for as few as will do. */
export function* pausesMs({ pollMs: [first, longest] }: Pace): Generator<number, never> {
  for (let pause = first; ; pause = Math.min(longest, 1.5 * pause)) yield pause;
}

export function usualPace(): Pace {
  return {
    pollMs: [5_000, 60_000],
    // NFS remembers that a file was missing for up to acdirmax, which is 60 s by default.
    visibleMs: fromEnvironment("BULBCHECK_FILE_DELAY_S", 90),
    unlistedMs: 30_000,
    retryMs: 30_000,
    giveUpMs: fromEnvironment("BULBCHECK_SLURM_PATIENCE_S", 1800),
  };
}
