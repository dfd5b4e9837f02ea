/** What a run tells its caller on the way. */
export type RunEvent =
  /** A round of solves begins. `angles: auto` may add more rounds. */
  | { type: "plan"; jobs: number; cached: number; estimatedS: number }
  | {
      type: "progress";
      fraction: number;
      remainingS: number | null;
      done: number;
      total: number;
      running: string[];
    }
  | { type: "job"; label: string; seconds: number | null; failure: string | null }
  | { type: "note"; message: string }
  | { type: "warning"; message: string };

export interface Observed {
  onEvent?(event: RunEvent): void;
  /** Stops the work promptly. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}
