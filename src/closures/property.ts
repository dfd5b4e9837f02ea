import { formatNumber } from "../format.ts";
import type { Matrix } from "../physics/flavour.ts";
import { PARTS } from "../physics/flavour.ts";
import type { Quaternion } from "../physics/quaternion.ts";
import { ClosureFault } from "./guard.ts";
import { NotHermitian } from "./misbehaviour.ts";
import { isNoisy } from "./precision.ts";

/** Whether a closure has one of the properties that `verify` tests. */
export interface PropertyResult {
  name: string;
  statement: string;
  holds: boolean;
  /** Where it fails, with the numbers. */
  counter_example: string | null;
  /** If it fails: a `defect` is a fault of this closure, and a `limit` is shared by its family. Absent from older runs. */
  kind?: "defect" | "limit";
  /** For one that fails in part: where it holds, or how widely it fails. */
  scope?: string;
  /** The closure's noise, if that is far above double precision. The test's bound allows for it. */
  noise?: number;
}

/** Where a property fails. A miss that is `small` is that of a fit, and no defect. Nor is one with a `scope`. */
export interface CounterExample {
  text: string;
  small?: boolean;
  /** Where the property does hold. */
  scope?: string;
}

/** A search for a counter-example throws whatever the closure does wrong. */
export interface Property<Subject> {
  name: string;
  statement: string;
  kind: "defect" | "limit";
  search(subject: Subject): CounterExample | undefined;
}

/** A fit may miss a limit by this much. A wrong formula misses it by more. */
export const SMALL_MISS: number = 0.01;

/** A closure that lacks one of these cannot be solved at all. */
export const HERMITIAN: string = "Hermiticity";
export const LOCAL: string = "locality";

export const RETURNS: string = "returns";
export const REAL_SPEEDS: string = "signal speeds";

/** The defect of a closure that gave no answer. `error` is what it threw, if it threw. */
export function noAnswer(why: string, error?: unknown): PropertyResult {
  const [name, statement] =
    (error instanceof ClosureFault ? error.thrown : error) instanceof NotHermitian
      ? [HERMITIAN, "The matrix that it returns is Hermitian."]
      : [RETURNS, "The closure gives an answer."];
  return { name, statement, holds: false, counter_example: why, kind: "defect" };
}

/** One error is one finding, however many of the searches it stops. Those are left out. */
export function testProperties<Subject extends { noise: number }>(
  properties: Property<Subject>[],
  subject: () => Subject,
  explain: (error: unknown) => string,
): PropertyResult[] {
  const errors: PropertyResult[] = [];
  const results = properties.flatMap(({ name, statement, kind, search }): PropertyResult[] => {
    try {
      const own = subject();
      const found = search(own);
      return [
        {
          name,
          statement,
          holds: !found,
          counter_example: found?.text ?? null,
          ...(found && { kind: found.small || found.scope ? "limit" : kind }),
          ...(found?.scope && { scope: found.scope }),
          ...(isNoisy(own.noise) && { noise: own.noise }),
        },
      ];
    } catch (error) {
      errors.push(noAnswer(explain(error), error));
      return [];
    }
  });
  return [...errors.slice(0, 1), ...results];
}

/** A matrix in a counter-example. */
export function showMatrix(matrix: Matrix): string {
  const parts = PARTS.map(
    (part) => `${part} ${Number.isNaN(matrix[part]) ? "NaN" : formatNumber(matrix[part], 6)}`,
  );
  return `(${parts.join(", ")})`;
}

/** The components of a flux, or one matrix alone. */
export function showMatrices(matrices: Matrix[]): string {
  const show = (matrix: Matrix): string =>
    PARTS.every((part) => matrix[part] === 0) ? "0" : showMatrix(matrix);
  return matrices.length > 1 ? `[${matrices.map(show).join(", ")}]` : showMatrix(matrices[0]);
}

export const showRotation = (q: Quaternion): string =>
  `the flavour rotation (w, x, y, z) = (${q.map((part) => formatNumber(part)).join(", ")})`;
