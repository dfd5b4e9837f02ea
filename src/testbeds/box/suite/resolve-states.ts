// Makes a case of each row in a table of states.

import { formatBytes, formatNumber, plural } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import { quantile } from "../../../numerics/series.ts";
import { type Context, complainOf } from "../../../suite/context.ts";
import { nameProblem } from "../../../suite/names.ts";
import { PackedStates } from "../../../suite/packed-states.ts";
import { stateBytes } from "../../../suite/state-memory.ts";
import { KeyNeeded } from "../../../tables/key-needed.ts";
import type { Moments } from "../../../tables/species-columns.ts";
import { spelledOut } from "../../../tables/state-patterns.ts";
import { countStates, readStates, type StateRow } from "../../../tables/states.ts";
import type { BoxCase } from "../case.ts";
import type { BoxProblem, Geometry } from "../physics/problem.ts";
import { questionOf } from "../physics/question.ts";
import { checkGeometry, withAzimuths } from "./geometry.ts";
import { notesOn, packing, percent } from "./packing.ts";
import { placeIn, usualGeometry } from "./projection.ts";
import { impossibility, speciesOf } from "./row-species.ts";
import type { CaseInput } from "./schema.ts";

function scarcity(species: Moments): string | undefined {
  const electron = species.nue?.numberCm3 ?? 0;
  if (electron === 0) return "it has no electron neutrinos";
  return electron < 1
    ? `n_nue is ${formatNumber(electron)}, less than one neutrino in a cm3. If the table is normalised, give its scale beside file, as in units: { n: 1e33 1/cm3 }`
    : undefined;
}

function faultOf(row: StateRow, taken: Map<string, number>, file: string): string | undefined {
  const [badName, earlier] = [nameProblem(row.name), taken.get(row.name.toLowerCase())];
  if (badName) return `its id ${badName}`;
  if (earlier) return `its id is also that of the state at ${file}:${earlier}`;
  return "fault" in row ? row.fault : (impossibility(row.species) ?? scarcity(row.species));
}

/** A snapshot may have any number of empty cells, so with `keep: summary` only this many are named. */
const MOST_NAMED = 1000;
/** A count of lines may include this many that are titles or headers. */
const NOT_ROWS = 100;

/** Makes problems of a table's rows as they come, and keeps count of what the run says about them. */
class StateIntake {
  private readonly taken = new Map<string, number>();
  private readonly dropped: number[] = [];
  mostDropped = { share: -1, name: "" };
  private readonly faults: string[] = [];
  private counts = { unnamed: 0, changed: 0 };

  constructor(
    private readonly template: BoxCase,
    private readonly file: string,
    private readonly mostNamed: number,
    /** If the case names none, the first row settles it. */
    public geometry?: Geometry,
  ) {}

  /** Nothing for a row that cannot be used. */
  take(row: StateRow, { onRow }: Context): { name: string; problem: BoxProblem }[] {
    const { name, line } = row;
    const fault = faultOf(row, this.taken, this.file);
    onRow?.({ name, line, fault });
    if (fault || "fault" in row) {
      if (this.faults.length >= this.mostNamed) this.counts.unnamed++;
      else
        this.faults.push(
          `${this.file}:${line}  the state ${JSON.stringify(name.slice(0, 40))} is left out: ${fault}.`,
        );
      return [];
    }
    // The key is copied, since V8 would keep a whole block of the file for the sake of a slice of it.
    this.taken.set(Buffer.from(name.toLowerCase()).toString(), line);
    const species = speciesOf(row.species);
    this.geometry ??= usualGeometry(species);
    const shared = this.template.problem;
    const neutrinos = shared.groups?.map((group) => ({ ...group, species })) ?? species;
    const problem = { ...shared, ...placeIn(this.geometry, neutrinos) };
    const share = problem.dropped_flux_share;
    if (share !== undefined) this.dropped.push(share);
    if (share !== undefined && share > this.mostDropped.share) this.mostDropped = { share, name };
    if (problem.crossing_change) this.counts.changed++;
    return [{ name, problem }];
  }

  /** `described` says how the table was read. */
  report(described: string, context: Context): void {
    const { template, taken, dropped, mostDropped, faults, counts } = this;
    const [{ id }, states] = [template, plural(taken.size, "state")];
    if (!taken.size) context.complain(["states"], `has no row that can be used. ${faults[0] ?? ""}`);
    context.suiteNote(`${id}: ${states} from ${described.replace(/: \.$/, ".")}`);
    if (dropped.length && this.geometry === "sphere")
      context.suiteNote(`${id}: the fluxes are vectors, so the states are on the sphere.`);
    else if (dropped.length)
      context.suiteNote(
        `${id}: fluxes are projected on the lepton-number flux. That drops a median of ${percent(quantile(dropped, 0.5))} of the flux, and at most ${percent(mostDropped.share)} (${id}@${mostDropped.name}).`,
      );
    if (counts.changed)
      context.suiteNote(
        `${id}: that changes the crossing in ${counts.changed} of ${states}, which will be inconclusive.`,
      );
    context.leaveOut(faults, counts.unnamed);
  }
}

/** Throws if a table has more rows than a suite may. */
function requireFewer(rows: number, { closures, problem }: BoxCase, isPacked: boolean, about = ""): void {
  const most = isPacked ? LIMITS.summarisedStates : Math.floor(LIMITS.stateSolves / (1 + closures.length));
  if (rows <= most + (about ? NOT_ROWS : 0)) return;
  const remedy =
    questionOf(problem).kind === "evolution"
      ? ""
      : ` They would need about ${formatBytes(rows * stateBytes(closures.length).resident)} of memory. To run them all, add keep: summary to the case.`;
  throw new KeyNeeded(
    [],
    isPacked
      ? `has more rows than the limit of ${most}: take a part with lines: { from, to }.`
      : `has ${about}${rows} rows. With ${plural(closures.length, "closure")} the limit is ${most}: take a part with lines: { from, to }.${remedy}`,
  );
}

/** `template` has all that the states share. With `keep: summary`, the one case that comes back holds them all. */
export async function statesOf(
  template: BoxCase,
  whole: CaseInput & Required<Pick<CaseInput, "states">>,
  context: Context,
): Promise<BoxCase[]> {
  const [{ file, lines, columns }, isPacked] = [whole.states, whole.keep === "summary"];
  const intake = new StateIntake(
    template,
    file,
    isPacked ? MOST_NAMED : Number.POSITIVE_INFINITY,
    whole.geometry,
  );
  let shared: BoxCase | undefined;
  const [cases, states] = [[] as BoxCase[], new PackedStates(packing)];
  let count = 0;
  const visit = (rows: StateRow[]): void => {
    count += rows.length;
    requireFewer(count, template, isPacked);
    const taken = rows.flatMap((row) => intake.take(row, context));
    if (!taken.length) return;
    shared ??= {
      ...template,
      reference: withAzimuths(template.reference, taken[0].problem),
      sweep: { of: template.id, values: {} },
    };
    if (isPacked) {
      cases[0] ??= { ...shared, problem: taken[0].problem, states };
      states.add(taken);
    } else
      for (const { name, problem } of taken)
        cases.push({ ...shared, id: `${template.id}@${name}`, problem, notes: notesOn(problem) });
  };
  try {
    const input = { ...whole.states, ...(columns && { columns: spelledOut(columns) }) };
    if (!isPacked) requireFewer((await countStates(context.table, input)) ?? 0, template, false, "about ");
    const parts = isPacked ? context.table.parts(file, lines) : [context.table(file, lines, "records")];
    intake.report(await readStates(parts, input, visit), context);
    const { geometry, mostDropped } = intake;
    const worst = { ...template.problem, dropped_flux_share: mostDropped.share };
    return !geometry || checkGeometry(whole, geometry, worst, context) ? cases : [];
  } catch (error) {
    complainOf(context, ["states"], error);
    return [];
  }
}
