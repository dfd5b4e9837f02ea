// Makes a case of each row in a table of states.

import { formatNumber, plural } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import { quantile } from "../../../numerics/series.ts";
import { attempt, type Context } from "../../../suite/context.ts";
import { nameProblem } from "../../../suite/names.ts";
import { STATES } from "../../../tables/quantities.ts";
import { readStates, type StateRow } from "../../../tables/states.ts";
import type { BoxCase } from "../case.ts";
import { MOST_DENSITY_CM3 } from "../physics/problem.ts";
import { type Moments, project } from "./projection.ts";
import type { CaseInput } from "./schema.ts";

/** A narrower beam falls between the directions of any solve. */
const FASTEST = 0.999;

function impossibility(species: Moments): string | undefined {
  for (const [name, { numberCm3, flux }] of Object.entries(species)) {
    const size = Math.hypot(...flux);
    if (numberCm3 < 0) return `n_${name} is negative`;
    if (!(numberCm3 <= MOST_DENSITY_CM3)) return `n_${name} is above ${MOST_DENSITY_CM3} per cm3`;
    if (numberCm3 > 0 && !(size <= FASTEST))
      return `the flux factor of ${name} is ${formatNumber(size, 6)}, ${size > 1 ? "which no distribution has" : `a beam too narrow to resolve (over ${FASTEST})`}`;
  }
  const electron = species.nue?.numberCm3 ?? 0;
  if (electron === 0) return "it has no electron neutrinos";
  return electron < 1
    ? `n_nue is ${formatNumber(electron)}, less than one neutrino in a cm3. If the table is normalised, give its scale beside file, as in units: { n: 1e33 1/cm3 }`
    : undefined;
}

const percent = (share: number): string => `${formatNumber(Number((100 * share).toFixed(4)), 2)}%`;

function faultOf(row: StateRow, taken: Map<string, number>, file: string): string | undefined {
  const [badName, earlier] = [nameProblem(row.name), taken.get(row.name.toLowerCase())];
  if (badName) return `its id ${badName}`;
  if (earlier) return `its id is also that of the state at ${file}:${earlier}`;
  return "fault" in row ? row.fault : impossibility(row.species);
}

/** `template` has all that the states share. A row that cannot be used is named, and left out. */
export function statesOf(
  template: BoxCase,
  input: NonNullable<CaseInput["states"]>,
  context: Context,
): BoxCase[] {
  const { file } = input;
  const read = attempt(context, ["states"], () =>
    readStates({ table: context.table(file, input.lines, "records"), kind: STATES, keys: input }),
  );
  if (!read) return [];
  const most = Math.floor(LIMITS.stateSolves / (1 + template.closures.length));
  if (read.rows.length > most) {
    context.complain(
      ["states"],
      `has ${read.rows.length} rows. With ${plural(template.closures.length, "closure")} the limit is ${most}: take a part with lines: { from, to }.`,
    );
    return [];
  }
  const taken = new Map<string, number>();
  const [cases, dropped, faults] = [[] as BoxCase[], [] as number[], [] as string[]];
  for (const row of read.rows) {
    const fault = faultOf(row, taken, file);
    if (fault || "fault" in row) {
      faults.push(
        `${file}:${row.line}  the state ${JSON.stringify(row.name.slice(0, 40))} is left out: ${fault}.`,
      );
      continue;
    }
    taken.set(row.name.toLowerCase(), row.line);
    const { species, dropped: share, change } = project(row.species);
    const hasVectors = Object.values(row.species).some(({ flux }) => flux.length === 3);
    if (hasVectors) dropped.push(share);
    cases.push({
      ...template,
      id: `${template.id}@${row.name}`,
      sweep: { of: template.id, values: {} },
      problem: {
        ...template.problem,
        species,
        ...(hasVectors && { dropped_flux_share: share }),
        ...(change && { crossing_change: Number(change.toPrecision(3)) }),
      },
      notes: hasVectors
        ? [`The projection on the lepton-number flux dropped ${percent(share)} of the flux.`]
        : [],
    });
  }
  if (!cases.length) context.complain(["states"], `has no row that can be used. ${faults[0] ?? ""}`);
  context.suiteNote(
    `${template.id}: ${plural(cases.length, "state")} from ${read.described.replace(/: \.$/, ".")}`,
  );
  const largest = quantile(dropped, 1);
  if (dropped.length)
    context.suiteNote(
      `${template.id}: fluxes are projected on the lepton-number flux. That drops a median of ${percent(quantile(dropped, 0.5))} of the flux, and at most ${percent(largest)} (${cases[dropped.indexOf(largest)].id}).`,
    );
  const changed = cases.filter(({ problem }) => problem.crossing_change).length;
  if (changed)
    context.suiteNote(
      `${template.id}: that changes the crossing in ${changed} of ${plural(cases.length, "state")}, which will be inconclusive.`,
    );
  faults.forEach(context.leaveOut);
  return cases;
}
