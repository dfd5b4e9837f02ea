import type { AnyClosure } from "../closure.ts";
import type { CallDescription } from "./call.ts";
import { fieldForm } from "./field.ts";
import type { Form, RuleForm } from "./form.ts";
import { mixForm } from "./mix.ts";
import { multipoleForm } from "./multipole.ts";
import { pressureForm } from "./pressure.ts";
import { quantumForm } from "./quantum.ts";
import { scalarForm } from "./scalar.ts";

const FORMS = {
  scalar: scalarForm,
  quantum: quantumForm,
  field: fieldForm,
  pressure: pressureForm,
  multipole: multipoleForm,
  mix: mixForm,
};

export type FormName = keyof typeof FORMS;

export const CALLS: CallDescription[] = Object.values(FORMS).flatMap(({ calls = [] }) => calls);

/** A stored run may name a form of a later release. Nothing is known of that. */
export function formOf({ form }: { form: FormName }): Form {
  return (FORMS[form] as Form | undefined) ?? { home: "" };
}

export function ruleFormOf(closure: AnyClosure): RuleForm {
  return formOf(closure).rule as RuleForm;
}

/** Parts contestants into those that predict a late state and those that are evolved. */
export function modelsAndClosures<T extends { form: FormName }>(all: T[]): [models: T[], closures: T[]] {
  return [all.filter((own) => formOf(own).predicts), all.filter((own) => !formOf(own).predicts)];
}
