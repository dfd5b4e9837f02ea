import { type Parameters, parameterProblem, type Values } from "../closures/closure.ts";
import { InputError } from "../errors.ts";
import { suggest } from "../suggest.ts";
import type { Point } from "./search.ts";

/** A parameter that is searched, and where. */
export interface Axis {
  name: string;
  min: number;
  max: number;
}

/** Values are rounded to this share of their range or finer, so that what is printed is what was solved. */
const GRAIN = 1e-4;

function rangeProblem(parameters: Parameters, fixed: Values, { name, min, max }: Axis): string | undefined {
  if (!Object.hasOwn(parameters, name))
    return `${name} is not a parameter. ${suggest(name, Object.keys(parameters))}`;
  if (Object.hasOwn(fixed, name)) return `${name} has both a fixed value and a range. Drop one.`;
  const outside = parameterProblem(parameters[name], min) ?? parameterProblem(parameters[name], max);
  if (outside) return `An end of the range of ${name} ${outside}`;
  return min < max ? undefined : `The range of ${name} is ${min} to ${max}. Give the lower end first.`;
}

/** Every declared parameter that is not fixed, over its given range or else from its min to its max. */
export function axesOf(
  closure: string,
  parameters: Parameters,
  fixed: Values,
  ranges: Record<string, [number, number]>,
): Axis[] {
  const given = Object.entries(ranges).map(([name, [min, max]]) => ({ name, min, max }));
  const problems = given.flatMap((axis) => rangeProblem(parameters, fixed, axis) ?? []);
  const axes = Object.entries(parameters).flatMap(([name, { min, max }]): Axis[] => {
    const own = given.find((axis) => axis.name === name);
    if (own) return [own];
    if (Object.hasOwn(fixed, name)) return [];
    if (min !== undefined && max !== undefined) return min < max ? [{ name, min, max }] : [];
    problems.push(
      `${name} has no min and max to search between. Declare them, give --range ${name}=low:high, or fix it with --param.`,
    );
    return [];
  });
  if (problems.length) throw new InputError(problems);
  if (axes.length) return axes;
  const why = Object.keys(parameters).length ? "all its parameters are fixed" : "it declares no parameters";
  throw new InputError(`${closure} has nothing to tune: ${why}.`);
}

/** A value rounded to the axis's grain, and inside its range. */
export function onAxis({ min, max }: Axis, value: number): number {
  const grain = 10 ** Math.floor(Math.log10(GRAIN * (max - min)));
  return Math.min(max, Math.max(min, Number((grain * Math.round(value / grain)).toPrecision(15)) + 0));
}

export function pointOf(axes: Axis[], params: Values): Point {
  return axes.map(({ name, min, max }) => Math.min(1, Math.max(0, (params[name] - min) / (max - min))));
}

/** `others` supplies the parameters that are not searched. */
export function valuesAt(axes: Axis[], point: Point, others: Values): Values {
  const own = axes.map((axis, k) => [axis.name, onAxis(axis, axis.min + point[k] * (axis.max - axis.min))]);
  return { ...others, ...Object.fromEntries(own) };
}
