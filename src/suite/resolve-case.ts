import { suggest } from "../suggest.ts";
import type { Case } from "./case.ts";
import type { Context } from "./context.ts";
import { nameProblem } from "./names.ts";
import { publishedResults } from "./published.ts";
import { type FoundClosure, findClosure, nameClosures } from "./resolve-closures.ts";
import { resolveExpectations } from "./resolve-expectations.ts";
import { resolveSolvers } from "./resolve-solvers.ts";
import type { Resolver } from "./resolver.ts";
import type { SharedInput } from "./schema.ts";
import { checkSchema } from "./schema-problems.ts";
import type { SweepPoint } from "./sweep.ts";

/** `chosen` replaces the case's own closures. Returns nothing if a complaint makes the case unusable. */
export async function resolveCase(
  point: SweepPoint,
  chosen: FoundClosure[] | undefined,
  resolver: Resolver,
  context: Context,
): Promise<Omit<Case, "notes"> | undefined> {
  const input = point.input as SharedInput;
  const faulty = checkSchema(
    `${resolver.name}-case`,
    input,
    (path, message, isTooLarge) =>
      context.complain(path, message + ((isTooLarge && resolver.remarkOnExcess?.(input, path)) || "")),
    resolver.homes,
  );
  const badId = faulty.has("id") ? undefined : nameProblem(input.id);
  if (badId) context.complain(["id"], `${badId}.`);
  const settings = resolver.resolve(input, faulty, context);
  if (faulty.has("closures")) return undefined;

  // A suite that names its own code has not asked for ours.
  const entries =
    input.closures ?? (input.solvers?.length ? [] : resolver.defaultClosures(input, settings?.problem));
  const listed = (
    await Promise.all(entries.map((entry, i) => findClosure(entry, ["closures", i], context)))
  ).filter((found) => found !== undefined);
  if (listed.length < entries.length) return undefined;
  const own = nameClosures(listed, point.sweep?.values ?? {}, context);
  // A chosen closure that the case also lists keeps the case's parameters and build, unless it brings its own.
  const closures = chosen
    ? nameClosures(chosen, {}, context).map((closure, i) => {
        const alike = own.filter(({ use }) => use === closure.use);
        const bringsOwn = chosen[i].input.params || Object.keys(chosen[i].build ?? {}).length;
        const data = [...new Set([closure, ...alike].flatMap((each) => each.data ?? []))];
        const taken = (!bringsOwn && alike.find(({ name }) => name === closure.name)) || closure;
        return data.length ? { ...taken, data } : taken;
      })
    : own;
  const names = (list: { name: string }[]): string[] => list.map(({ name }) => name);
  const analytic =
    resolver.hasAnalytic !== undefined && (!settings || resolver.hasAnalytic(settings.problem));
  const id = point.sweep?.id ?? input.id;
  const outside = faulty.has("solvers")
    ? []
    : resolveSolvers(input.solvers ?? [], id, names([...own, ...closures]), context);
  const solvers = { listed: names(own), running: names(closures), outside: names(outside), analytic };
  const expect = faulty.has("expect")
    ? []
    : resolveExpectations(input.expect, solvers, resolver, context.complain);
  if (!settings) return undefined;

  const { published } = settings.compare;
  const sources = published === undefined ? [] : Object.keys(publishedResults());
  if (published !== undefined && !sources.includes(published))
    context.complain(["compare", "published"], `is "${published}". ${suggest(published, sources)}`);
  const metrics = [...new Set([...resolver.metricNames("outside"), ...resolver.metricNames("reference")])];
  for (const metric of Object.keys(input.tolerances ?? {}).filter((name) => !metrics.includes(name)))
    context.complain(["tolerances", metric], `is not a metric. ${suggest(metric, metrics)}`);
  return {
    id,
    description: input.description,
    ...settings,
    closures,
    ...(outside.length > 0 && { solvers: outside }),
    expect,
    tolerances: input.tolerances ?? {},
    sweep: point.sweep && { of: point.sweep.of, values: point.sweep.values },
  };
}
