/** What a run tells its caller on the way. */
export type RunEvent =
  /** A round of solves begins. `angles: auto` may add more rounds. */
  | { type: "plan"; jobs: number; cached: number; estimatedS: number }
  | {
      type: "progress";
      fraction: number;
      /** From the measured pace of the solves. Null while that is not known. */
      remainingS: number | null;
      /** Whether a user's closure is still to start, which may be any amount slower than `remainingS` allows. */
      atLeast?: boolean;
      done: number;
      total: number;
      running: string[];
    }
  | { type: "job"; label: string; seconds: number | null; failure: string | null }
  /** A note about a `case` says that its solves are done. A `detail` is for those who ask for everything. */
  | { type: "note"; message: string; about?: "case" | "detail" }
  | { type: "warning"; message: string };

export interface Observed {
  onEvent?(event: RunEvent): void;
  /** Stops the work promptly. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}
