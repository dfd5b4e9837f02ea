import { expect, test } from "vitest";
import { fieldClosure } from "../../src/closures/api.ts";
import { answersAlike, CallSample } from "../../src/closures/call-sample.ts";
import { ruleFormOf } from "../../src/closures/forms/index.ts";
import { blankField, matrixField } from "../../src/physics/flavour.ts";

test("a kept call, and the copy that is put to the closure again, leave out the memory around their arrays", () => {
  const memory = new Float64Array(1e6).fill(1);
  const seen = [];
  const closure = fieldClosure({
    name: "spoils-its-input",
    energyDensity({ F }, E) {
      seen.push(F.trace.buffer.byteLength);
      for (const part of ["trace", "x", "y", "z"]) E[part].set(F[part]);
      F.trace.fill(0);
    },
  });
  const field = { modes: 2, F: matrixField(memory.subarray(8, 16), 2) };
  const sample = new CallSample();
  ruleFormOf(closure).recording(closure, sample).rule(field, blankField(2), {});
  expect(sample.calls[0].question.F.trace.buffer.byteLength).toBeLessThan(memory.byteLength / 100);

  memory.fill(1);
  const stored = [{ ...sample.calls[0], question: field }];
  expect([1, 2].map(() => answersAlike(stored, closure, {}, () => {}))).toEqual([true, true]);
  expect(seen[2]).toBeLessThan(memory.byteLength / 100);
});
