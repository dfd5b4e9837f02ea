// A user's program, written against version 0.1.0. It must go on compiling and running: add to it, and change nothing.
import {
  type Baseline,
  type Blessing,
  blessSuite,
  builtInClosures,
  builtInSuites,
  Cache,
  type Case,
  type CaseSummary,
  type Certificate,
  type Closure,
  type ComparedRun,
  checkSuite,
  compareSolved,
  describeCertificate,
  describeFailure,
  describeOutcome,
  type Failure,
  type FinishedRun,
  type Forecast,
  forecastSuite,
  HEADLINE_METRICS,
  InputError,
  loadForVerify,
  loadSuite,
  lookupIn,
  type Problem,
  type Run,
  type RunEvent,
  type RunSummary,
  readBaseline,
  readHistory,
  readRun,
  reportRuns,
  runSuite,
  type SolvedSuite,
  type SolveOptions,
  type SolverSummary,
  type Standing,
  type Suite,
  saveRun,
  scalarClosure,
  solverTable,
  solveShard,
  solveSuite,
  suiteJsonSchema,
  type TableName,
  tallyScores,
  verifyClosure,
} from "bulbcheck";

const events: RunEvent[] = [];
const options: SolveOptions = { threads: 1, onEvent: (event) => events.push(event) };

const loaded: Awaited<ReturnType<typeof loadSuite>> = await loadSuite("suite.yaml");
const item: Case = loaded.cases[0];
const problem: Problem = { ...item.problem, radii: { ...item.problem.radii, samples: 21 } };
const suite: Suite = { ...loaded, cases: [{ ...item, problem }] };
const forecast: Forecast = forecastSuite(suite).cases[0];

const shard = await solveShard(suite, { index: 1, count: 1 }, options);
const solved: SolvedSuite = await solveSuite(suite, options);
const [plan] = solved.plans;
const [job] = plan.referenceJobs();
const outcome = solved.outcomes.get(job.key);
const compared: ComparedRun = await compareSolved(solved);
const saved: FinishedRun = saveRun(compared, "run");

const run: Run = readRun(saved.folder);
const summary: RunSummary = run.summary;
const first: CaseSummary = summary.cases[0];
const certificate: Certificate = first.certificate;
const closure: SolverSummary = first.solvers[1];
const standing: Standing = summary.leaderboard[0];
const tables: Record<TableName, boolean> = {
  radial: true,
  spectra: true,
  moments: true,
  ladder: true,
  "closure-map": false,
};

const blessing: Blessing = await blessSuite(suite, { ...options, reason: "first", force: true });
const baseline: Baseline = readBaseline(blessing.file ?? "");
const checked = await checkSuite(suite, { ...options, out: "check" });
const verified = await verifyClosure("kershaw", { ...options, suite: "suite.yaml", out: "verify" });

const mine: Closure = scalarClosure({ name: "mine", eddingtonFactor: ({ fluxFactor: f }) => f * f });
const failure: Failure = { cause: "closure", message: "broke.", radius_km: 12, energy_MeV: null };

console.log(
  JSON.stringify({
    ends: [
      loaded.cases[0].problem.radii.end_km,
      plan.item.problem.radii.end_km,
      job.problem.radii.end_km,
      outcome && "solution" in outcome && outcome.solution.trackKm.at(-1),
      plan.results().rungs[0].digest?.solution.trackKm.at(-1),
      plan.results().finerEnergies?.digest?.solution.trackKm.at(-1),
      first.inputs.problem.radii.end_km,
      baseline.cases[0].inputs.problem.radii.end_km,
      solverTable(run, item.id, "multi-angle", "radial")?.columns.r_km.at(-1),
      reportRuns(["run"]).summary.cases[0].inputs.problem.radii.end_km,
      (await runSuite(suite, { ...options, out: "again" })).summary.cases[0].inputs.problem.radii.end_km,
    ],
    settings: [
      item.reference.angles,
      item.reference.start_km,
      item.moments.integrator,
      item.compare.spectral_band_MeV,
    ],
    certificate: [
      certificate.angles,
      Object.keys(certificate.facets),
      describeCertificate(certificate).split(",")[0],
    ],
    closure: [closure.name, standing.closure, mine.form, mine.moments, builtInClosures.has("minerbo")],
    checked: [
      shard.failed,
      checked.summary.regression?.passed,
      describeOutcome(checked.summary).tone !== "bad",
    ],
    failure: describeFailure(failure),
    error: await loadSuite("none").catch((error) => error instanceof InputError),
    present: [
      certificate.pointwise_to_km,
      certificate.rungs[0].onset_radius_km,
      closure.swap_edges_MeV?.nu,
      job.estimate.milestonesKm[0],
      forecast.seconds,
      events[0],
      new Cache().list()[0],
      readHistory("check/history.arrow")[0],
      suiteJsonSchema().properties.cases,
      builtInSuites().find((name) => name === "quick"),
      lookupIn(first.metrics)(closure.name, HEADLINE_METRICS[1]),
      verified.summary.verification?.alone[0].errors?.breaks_at_km,
      verified.summary.verification && tallyScores(verified.summary.verification)[0],
      ...(await loadForVerify("kershaw")).cases.map((each) => each.problem.radii.end_km),
    ].every((value) => value !== undefined),
    tables: Object.entries(tables).every(
      ([name, has]) => has === Boolean(solverTable(run, item.id, "multi-angle", name as TableName)),
    ),
  }),
);
