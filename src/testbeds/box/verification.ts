// What `verify` asks of a closure in the box, and how its errors are listed.

import type { AnyClosureInfo } from "../../closures/built-in-info.ts";
import { formOf } from "../../closures/forms/index.ts";
import { describeFailure } from "../../failure.ts";
import { formatNumber } from "../../format.ts";
import type { TextTable } from "../../report/presenter.ts";
import type { AloneRow } from "../../store/summary.ts";
import type { ClosureUse } from "../../suite/case.ts";
import type { AloneTest, AuthorSuite } from "../testbed.ts";
import type { BoxCase, BoxInputs } from "./case.ts";
import { knowsOnlyZ } from "./judging/evolution/solves.ts";
import { testsNoClosure } from "./judging/limits.ts";
import type { BoxObservables } from "./judging/metrics/observables.ts";
import { PressureComparison, type PressureErrors, type StageErrors } from "./judging/pressure-errors.ts";
import { acceptedClosures } from "./judging/refusals.ts";
import { contentsOf } from "./physics/problem.ts";
import { problemOf } from "./physics/question.ts";
import { closureTables } from "./presenting/tables.ts";
import type { AloneQuestion } from "./solving/closure-map.ts";
import type { SpeedsQuestion } from "./solving/stability/speed-property.ts";
import { withAzimuths } from "./suite/geometry.ts";

/** The defaults hold the best factor, pressure closure and mixing model. One that sees its partner has a better rival. */
export function rivalsOf({ name, partner, tensor }: AnyClosureInfo, defaults: string[]): string[] {
  const shared = tensor ? "shared-ellipsoid" : "shared-beams";
  const best = partner && name !== shared ? shared : "traced-entropy";
  return defaults.map((own) => (own === "traced-entropy" ? best : own));
}

function inTheoryAlone(item: BoxCase): BoxCase {
  const problem = { ...item.problem, ...problemOf(item.problem, { kind: "linear" }) };
  return {
    ...item,
    problem,
    reference: withAzimuths(item.reference, problem),
    closures: item.closures.slice(0, 1),
  };
}

/** Of the cases that give an energy, those that test a closure. */
const withEnergy = (item: BoxCase): BoxCase | [] =>
  item.problem.groups?.[0].energy_MeV && !testsNoClosure(item.problem) ? item : [];

/**
 * Only `collisions` has energies, so a closure that asks for one gets that alone. No other waits for it.
 *
 * Every standard chi(f) has false waves in nearly all the states on the sphere, which linear theory shows. So one is
 * spared the wait for evolutions and for rivals there.
 */
export function suitesFor(closure: ClosureUse): AuthorSuite<BoxCase>[] {
  if (closure.energy) return [{ name: "collisions", adapted: withEnergy }];
  const adapted = closure.tensor ? undefined : inTheoryAlone;
  const onSphere = knowsOnlyZ(closure) ? [] : ["sphere", "sphere-survey"];
  return [{ name: "fast" }, { name: "survey" }, ...onSphere.map((name) => ({ name, adapted }))];
}

/** A mixing model runs in late states alone. No other suite has energies. */
export function furtherSuites({ closures: [closure] }: BoxInputs): string[] {
  if (formOf(closure).predicts) return ["mixing-3d", "mixing"];
  return closure.energy ? [] : ["merger", "survey"];
}

export function propertyQuestion(cases: BoxCase[]): SpeedsQuestion {
  const entered = cases.filter((item) => acceptedClosures(item).includes(item.closures[0]));
  return { starts: entered.map(({ id, problem }) => ({ id, ...contentsOf(problem) })) };
}

function question({ model, evolution }: BoxObservables): AloneQuestion | undefined {
  return (
    evolution?.moments && { problem: model.problem, timeNs: evolution.timeNs, moments: evolution.moments }
  );
}

export const alone: AloneTest<BoxObservables> = {
  beside: "minerbo",
  question,
  read(reference, pressures: Float64Array) {
    const asked = question(reference) as AloneQuestion;
    const comparison = new PressureComparison(asked, pressures);
    return { errors: comparison.summary(), tables: closureTables(asked, comparison) };
  },
};

const COLUMNS: [heading: string, plainHeading: string, key: keyof StageErrors][] = [
  ["Trace", "trace", "trace_rms"],
  ["Size", "size", "size_rms"],
  ["Direction (rad)", "direction, rad", "direction_rms_rad"],
  ["Phase (rad)", "phase, rad", "phase_rms_rad"],
  ["Off-diagonal", "off-diagonal", "off_diagonal_rms"],
];

/** Rounding leaves errors below this, which are shown as 0. */
const ROUNDING = 1e-12;

function stageCells(stage: StageErrors | null): string[] {
  const shown = (value?: number | null): string => formatNumber(value && value < ROUNDING ? 0 : value, 2);
  return [String(stage?.times ?? 0), ...COLUMNS.map(([, , key]) => shown(stage?.[key]))];
}

/** A case's closures stand together in each stage, so that they can be compared. */
export function aloneTable(rows: AloneRow<PressureErrors>[], plain: boolean): TextTable {
  const stageRows = (own: typeof rows, stage: "linear" | "nonlinear"): string[][] =>
    own.flatMap(({ case: id, solver, errors }) =>
      errors && (stage === "linear" || errors.linear_to_ns !== null)
        ? [
            [
              id,
              solver,
              errors.judged_on === "along the box" ? `${stage}, along the box` : stage,
              ...stageCells(errors[stage]),
            ],
          ]
        : [],
    );
  const header = plain
    ? ["case", "closure", "stage", "times", ...COLUMNS.map(([, heading]) => heading)]
    : ["Case", "Closure", "Stage", "Times", ...COLUMNS.map(([heading]) => heading)];
  const lines = [...new Set(rows.map((row) => row.case))].flatMap((id) => {
    const own = rows.filter((row) => row.case === id);
    const failed = own.flatMap(({ solver, failure }) =>
      failure ? [[id, solver, ...header.slice(2).fill(""), describeFailure(failure)]] : [],
    );
    return [...failed, ...stageRows(own, "linear"), ...stageRows(own, "nonlinear")];
  });
  const hasFailure = rows.some(({ failure }) => failure);
  const whole = hasFailure ? [...header, plain ? "failure" : "Failure"] : header;
  return {
    header: whole,
    rows: lines.map((cells) => whole.map((_, i) => cells[i] ?? "")),
    numeric: [...header.keys()].slice(3),
  };
}
