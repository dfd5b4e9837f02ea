import { lookupIn } from "../../compare/verdict.ts";
import { formatNumber, plural } from "../../format.ts";
import type { Figure } from "../../report/figure.ts";
import { percentError } from "../../report/figures/moment-count.ts";
import type { Column, Presenter, Quantity } from "../../report/presenter.ts";
import { describeReach } from "../../report/presenter.ts";
import type { BulbCase } from "./case.ts";
import type { BulbSummary } from "./comparator.ts";
import type { BulbData } from "./figures/axes.ts";
import { RADIUS } from "./figures/axes.ts";
import { coherenceFigures } from "./figures/coherence.ts";
import { LUMINOSITY, luminosityFigure, probabilityFigure, twinFigure } from "./figures/evolution.ts";
import { failureFigures } from "./figures/failure.ts";
import { closureMapFigure, conversionFigure, spectraFigures } from "./figures/spectra.ts";
import type { BulbCertificate } from "./ladder/certificate.ts";
import { otherSolversCheck } from "./ladder/certificate.ts";
import { COLLECTIVE_ONSET, decisiveOnset } from "./metrics/onsets.ts";
import { aloneTable } from "./verification.ts";

/** What the reference is, and how far it holds. */
function describeCertificate(certificate: BulbCertificate): string {
  const { status, method, angles, energies, second_opinion } = certificate;
  const multipole = method === "multipole";
  const parts = [multipole ? `multipole solver, ${plural(angles, "moment")}` : plural(angles, "angle")];
  if (energies !== undefined && energies > 1) parts.push(`${energies} energies`);
  if (status === "unchecked") parts.push("no convergence checks, so no error bars");
  if (second_opinion && (!multipole || otherSolversCheck(certificate) !== "none"))
    parts.push(`${second_opinion.agrees ? "confirmed" : "not confirmed"} by ${second_opinion.label}`);
  else if (status !== "unchecked") parts.push("not cross-checked");
  return [...parts, ...describeReach(certificate, "km")].join(", ");
}

function describeCase({ problem, reference }: BulbCase): string[] {
  const { radii, energies, matter } = problem;

  const angles =
    reference.angles === "auto"
      ? `auto angles, up to ${reference.max_angles}`
      : plural(Number(reference.angles), "angle");
  const count = `${energies.points} ${energies.points === 1 ? "energy" : "energies"}`;
  const grid = reference.max_energies === undefined ? count : `auto energies from ${energies.points}`;
  const log = energies.spacing === "log" ? ", log" : "";
  const method = reference.method === "multipole" ? "multipole solver" : angles;
  return [
    `${radii.start_km} to ${radii.end_km} km; ${grid}, ${energies.min_MeV} to ${energies.max_MeV} MeV${log}; matter: ${matter.kind}`,
    `reference: ${method}, from ${reference.start_km} km, ${reference.certify ? "certified" : "not certified"}`,
  ];
}

const COLLECTIVE = {
  word: "collective",
  footnote: "The collective onset. The first change of flavour here is mere precession.",
};

function listEdges(energies: number[]): string {
  const shown = energies.slice(0, 4).map((q) => formatNumber(q, 3));
  return [...shown, ...(energies.length > 4 ? ["…"] : [])].join(", ") || "none";
}

function headline({ solvers, metrics, inputs }: BulbSummary): Column[] {
  const find = lookupIn(metrics);
  const of =
    (metric: string): Column["cell"] =>
    (solver) => ({ value: find(solver, metric) });
  const onset: Column["cell"] = (solver) => {
    const kind = decisiveOnset(find, solver);
    const value = find(solver, kind.radius);
    return { value, remark: value && kind === COLLECTIVE_ONSET ? COLLECTIVE : undefined };
  };
  const edges: Column["cell"] = (solver) => {
    const found = solvers.find(({ name }) => name === solver)?.swap_edges_MeV;
    const listed = (helicity: "nu" | "nubar"): string =>
      listEdges(found?.[helicity] ?? []) +
      (find(solver, `swap_edges_${helicity}`)?.reference_status === "unconverged" ? " (unconverged)" : "");
    return { value: found ? `${listed("nu")} | ${listed("nubar")}` : undefined };
  };
  return [
    { heading: "Onset (km)", plainHeading: "onset, km", cell: onset },
    { heading: "Final L/L₀, ν", plainHeading: "final L/L0", cell: of("final_lum_ratio_nu") },
    {
      heading: "Onset error (km)",
      plainHeading: "onset error",
      cell: (solver) => of(decisiveOnset(find, solver).error)(solver),
    },
    { heading: "L error, RMS", plainHeading: "L RMS error", cell: of("lum_rms_error") },
    { heading: "Mean |ΔP|", plainHeading: "mean |dP|", cell: of("mean_abs_dp") },
    ...(inputs.problem.energies.points > 1 ? [{ heading: "Swap edges, ν | ν̄ (MeV)", cell: edges }] : []),
  ];
}

function figures(data: BulbData, brief: boolean): Figure[] {
  const curves =
    data.item.inputs.problem.energies.points === 1
      ? [probabilityFigure, luminosityFigure]
      : [luminosityFigure, spectraFigures, conversionFigure, probabilityFigure];
  return [
    failureFigures,
    ...(brief ? [luminosityFigure] : [...curves, twinFigure, coherenceFigures]),
  ].flatMap((make) => make(data));
}

function evidence(data: BulbData, topic?: string): Figure[] {
  const ofSpectra = topic === "spectra" ? [...spectraFigures(data).slice(1), ...probabilityFigure(data)] : [];
  return [...failureFigures(data), ...ofSpectra, ...luminosityFigure(data)];
}

const onsetPercent: Quantity[1] = (find, solver) => {
  const { radius, error } = decisiveOnset(find, solver);
  return percentError(error, radius)(find, solver);
};

export const presenter: Presenter<BulbCase, BulbSummary> = {
  axes: { x: RADIUS, y: LUMINOSITY, coordinate: "Radius" },
  span: ({ problem: { radii } }) => [radii.start_km, radii.end_km],
  describeCase,
  describeCertificate,
  nextStep: () =>
    "See the report's maps of the closure alone, for the radius and energy at which its E first goes wrong.",
  headline,
  figures,
  evidence,
  ladder: {
    varies: () => "fewer angles or moments, looser steps, a finer energy grid, and any cross-check",
    columns: [
      ["Onset (km)", "onset_radius_km", 6],
      ["Final L/L₀, ν", "final_lum_ratio_nu", 5],
      ["Final L/L₀, ν̄", "final_lum_ratio_nubar", 5],
      ["Largest change in L/L₀", "curve_difference", 2],
    ],
  },
  momentErrors: [
    ["Onset error (%)", onsetPercent],
    ["Mean |ΔP|", (find, solver) => find(solver, "mean_abs_dp")?.value],
    ["L error, RMS", (find, solver) => find(solver, "lum_rms_error")?.value],
  ],
  aloneView: {
    lead: "In the bulb: RMS errors of E, given the reference's own F and P. The drive error is the error in E relative to E − F, which drives the self-interaction. A closure breaks where that first passes 10%.",
    table: aloneTable,
    figures: closureMapFigure,
  },
};
