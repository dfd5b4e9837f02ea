// The cases in which `verify` and `tune` try a closure.

import type { BuildSettings } from "../closures/foreign/languages.ts";
import { formOf } from "../closures/forms/index.ts";
import { withTables } from "../run/live-closures.ts";
import type { Pool } from "../run/pool.ts";
import type { Verification } from "../store/summary.ts";
import type { Case, Suite } from "../suite/case.ts";
import { type LoadOptions, selectCases } from "../suite/load.ts";
import { joinOrigins } from "../suite/origins.ts";
import { refuseSummarised } from "../suite/packed-states.ts";
import { TESTBEDS, testbedOf } from "../testbeds/index.ts";
import type { AuthorSuite } from "../testbeds/testbed.ts";
import { loadSuite } from "./open.ts";

export interface VerifySetup extends BuildSettings, Pick<LoadOptions, "onWaiting"> {
  /** A file or a built-in's name. Defaults to `quick`. */
  suite?: string;
  /** Without `suite`: use the built-in cases of each testbed to which the closure applies. The command line does. */
  everyTestbed?: boolean;
  cases?: string[];
  /** Values for the closure's parameters. */
  params?: Record<string, number>;
  /** The files and folders that the closure reads, which the run folder keeps. */
  data?: string[];
}

const DEFAULT_SUITE = "quick";

/** Names a suite of the testbeds' own after those that it has cases of. */
function joined(suite: Suite): Suite {
  const used = [...new Set(suite.cases.map(testbedOf))];
  const description = `Verification in the ${used.map(({ name }) => name).join(" and the ")}`;
  const names = used.map(({ suitesFor }) => suitesFor(suite.cases[0].closures[0])[0].name);
  return { ...suite, name: names.join(" + "), description };
}

/** Other codes have no part in a closure's verdict. */
function withoutOutside(suite: Suite): Suite {
  const cases = suite.cases.map(({ solvers = [], ...item }) => ({
    ...item,
    expect: item.expect.filter(({ solver }) => !solvers.some(({ name }) => name === solver)),
  }));
  return { ...suite, cases };
}

/** A suite whose first closure is the given one. `withRivals` adds its built-in rivals in each case. */
export async function loadCases(closure: string, setup: VerifySetup, withRivals: boolean): Promise<Suite> {
  const { suite, everyTestbed, cases, params, sources, include, flags, data, onWaiting } = setup;
  const closures = [{ use: closure, params, sources, include, flags, data }];
  const options = { closures, withRivals, onWaiting, inspections: new Map() };
  if (suite !== undefined) {
    const loaded = await loadSuite(suite, { ...options, cases });
    refuseSummarised(
      loaded,
      "verify and tune need each state in full",
      `Use bulbcheck run ${suite} --closure ${closure}`,
    );
    return withoutOutside(loaded);
  }
  const [subject] = (await loadSuite(DEFAULT_SUITE, options)).cases[0].closures;
  const own = formOf(subject).suite?.(subject);
  if (own || !everyTestbed) return loadSuite(own ?? DEFAULT_SUITE, { ...options, cases });
  // The paper's own cases can be asked for by name.
  const wanted: AuthorSuite[] = [
    ...TESTBEDS.flatMap(({ suitesFor }) => suitesFor(subject)),
    ...(cases?.length ? [{ name: DEFAULT_SUITE }] : []),
  ];
  const suites = await Promise.all(
    wanted.map(async ({ name, adapted }) => {
      const loaded = await loadSuite(name, options);
      return adapted ? { ...loaded, cases: loaded.cases.flatMap(adapted) } : loaded;
    }),
  );
  const known = suites
    .flatMap((each) => each.cases)
    .filter(({ id }, i, all) => all.findIndex((item) => item.id === id) === i);
  const isHome = (item: Case): number => Number(testbedOf(item).name === formOf(item.closures[0]).home);
  const chosen = new Set(selectCases(known, cases));
  const used = suites.filter((each) => each.cases.some((item) => chosen.has(item)));
  const origins = joinOrigins(used.map((each) => each.origins));
  const all = joined({ ...suites[0], origins, cases: [...chosen].sort((a, b) => isHome(b) - isHome(a)) });
  return cases?.length ? { ...all, name: used.map(({ name }) => name).join(" + ") } : all;
}

/** Whether a closure's cases were chosen for it, from each testbed's own. */
export function isInEveryTestbed({ cases }: Suite, setup: VerifySetup): boolean {
  return Boolean(setup.everyTestbed) && setup.suite === undefined && !formOf(cases[0].closures[0]).suite;
}

/** Leaves out the built-in cases of a testbed in which the closure cannot run at all. A few calls show that, and spare their references. */
export async function withoutObstacles(
  pool: Pool,
  whole: Suite,
  setup: VerifySetup,
): Promise<{ suite: Suite; skipped?: Verification["skipped"] }> {
  const skipped: Verification["skipped"] = [];
  for (const testbed of isInEveryTestbed(whole, setup) ? TESTBEDS : []) {
    const item = whole.cases.find((each) => testbedOf(each) === testbed);
    const reason = item && testbed.refusalOf?.(item.closures[0]);
    if (reason) skipped.push({ testbed: testbed.name, reason });
    const question = item && formOf(item.closures[0]).rule && testbed.obstacleQuestion?.(item);
    if (!item || !question) continue;
    const [closureUse, { problem, moments }] = [item.closures[0], item];
    const use = { closure: closureUse, stallS: moments.stall_s, testbed: testbed.name, problem };
    const [{ closure, stallS }] =
      use.closure.runtime?.tableOf === "f" ? await withTables(pool, [use]) : [use];
    const answer = await pool.run(
      "examine",
      { closure, testbed: testbed.name, question },
      { closure, stallS },
    );
    if ("value" in answer && answer.value)
      skipped.push({ testbed: testbed.name, reason: String(answer.value) });
  }
  const cases = whole.cases.filter(
    (item) => !skipped.some(({ testbed }) => testbed === testbedOf(item).name),
  );
  return skipped.length && cases.length ? { suite: joined({ ...whole, cases }), skipped } : { suite: whole };
}
