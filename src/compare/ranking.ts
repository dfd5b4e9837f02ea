import type { Assessment } from "./assess.ts";
import { badness } from "./metrics.ts";
import { HEADLINE_METRICS, type Lookup, lookupIn, missesOnset } from "./verdict.ts";

export type Contest = "better" | "worse" | "inconclusive";

/** Whether one solver's error is smaller than another's by more than both uncertainties together. */
export function contest(find: Lookup, metric: string, solver: string, rival: string): Contest {
  const rows = [solver, rival].map((name) => find(name, metric));
  if (rows.some((row) => !row || row.reference_status === "unconverged")) return "inconclusive";
  const [mine, theirs] = [solver, rival].map((name, i) =>
    metric === "onset_error_km" && missesOnset(find, name)
      ? Number.POSITIVE_INFINITY
      : badness(metric, rows[i]?.value ?? null),
  );
  // Without a ladder there is no error bar, but a difference in the last digits is still none.
  const margin = Math.max(1e-6, (rows[0]?.uncertainty ?? 0) + (rows[1]?.uncertainty ?? 0));
  if (mine === null || theirs === null || !(Math.abs(mine - theirs) > margin)) return "inconclusive";
  return mine < theirs ? "better" : "worse";
}

export interface Standing {
  closure: string;
  rank: number;
  /** (wins - losses) / contests, from -1 to 1. Null without a contest. */
  score: number | null;
  wins: number;
  losses: number;
  inconclusive: number;
  /** Counts of cases. */
  agrees: number;
  differs: number;
  not_applicable: number;
  failed: number;
}

/** Every closure meets every other on each headline error of each case that both apply to. A failure loses. */
export function rankClosures(cases: Pick<Assessment, "solvers" | "metrics">[]): Standing[] {
  const table = new Map<string, Standing>();
  for (const { solvers, metrics } of cases) {
    const find = lookupIn(metrics);
    const closures = solvers.filter(({ kind }) => kind === "closure");
    for (const own of closures) {
      const row = table.get(own.name) ?? {
        closure: own.name,
        rank: 0,
        score: null,
        wins: 0,
        losses: 0,
        inconclusive: 0,
        agrees: 0,
        differs: 0,
        not_applicable: 0,
        failed: 0,
      };
      table.set(own.name, row);
      if (own.verdict === "not applicable") row.not_applicable++;
      else if (own.verdict && own.verdict !== "inconclusive") row[own.verdict]++;
      for (const rival of closures) {
        if (rival === own || [own, rival].some(({ state }) => state === "not applicable")) continue;
        for (const metric of HEADLINE_METRICS) {
          const outcome =
            own.state === rival.state
              ? contest(find, metric, own.name, rival.name)
              : own.state === "solved"
                ? "better"
                : "worse";
          row[outcome === "better" ? "wins" : outcome === "worse" ? "losses" : "inconclusive"]++;
        }
      }
    }
  }
  const standings = [...table.values()];
  for (const row of standings) {
    const contests = row.wins + row.losses + row.inconclusive;
    row.score = contests ? (row.wins - row.losses) / contests : null;
  }
  const scoreOf = (row: Standing): number => row.score ?? -2;
  for (const row of standings)
    row.rank = 1 + standings.filter((other) => scoreOf(other) > scoreOf(row)).length;
  return standings.sort((a, b) => a.rank - b.rank);
}
