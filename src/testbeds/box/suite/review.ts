// What can be said of a whole case before it is solved.

import { formatBytes, formatNumber } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import type { Context } from "../../../suite/context.ts";
import { densityWarning } from "../../../tables/density-warning.ts";
import type { BoxCase } from "../case.ts";
import { whyTooLong } from "../judging/evolution/duration.ts";
import { checkMomentsTable } from "../judging/evolution/moments-table.ts";
import { firstRungs, startingCells } from "../judging/evolution/resolution.ts";
import { judgeOf } from "../judging/judges.ts";
import { anglesOf } from "../physics/lepton-number.ts";
import type { BoxModel } from "../physics/model.ts";
import { buildBoxModel, CM_PER_NS } from "../physics/model.ts";
import { questionOf } from "../physics/question.ts";
import { seedWavelengthCm } from "../physics/seed.ts";
import { raysOf } from "../solving/multi-angle/rays.ts";
import { theoryAngles } from "../solving/stability/multi-angle.ts";
import { remarkOnContents } from "./remarks.ts";

/** The linear theory of more takes minutes. */
const MOST_BOX_MOMENTS = 64;
/** A gaussian seed that is wider than this share of the box has a kink at the box's ends. */
const WIDEST_SEED = 0.1;

function checkSize(item: BoxCase, model: BoxModel, context: Context): void {
  const { complain } = context;
  const { reference, closures } = item;
  const bytes = judgeOf(item).memoryOf(item);
  const [cells, angles] = [
    reference.cells === "auto" ? "max_cells" : "cells",
    reference.angles === "auto" ? "max_angles" : "angles",
  ] as const;
  const azimuths = reference.azimuths === "auto" ? reference.max_azimuths : reference.azimuths;
  const { groups = [], box } = item.problem;
  const more = `${azimuths ? ` by ${azimuths} azimuths` : ""}${groups.length > 1 ? ` in ${groups.length} groups` : ""}`;
  if (!checkMomentsTable(item, model, bytes, context) && bytes > LIMITS.memoryBytes)
    complain(
      cells === "cells" && !box.uniform ? ["box", "cells"] : ["reference", angles],
      `gives ${reference[cells]} cells by ${reference[angles]} angles${more}, which needs about ${formatBytes(bytes)} of memory. The limit is ${formatBytes(LIMITS.memoryBytes)}: use fewer${more ? "" : " of either"}.`,
    );
  const needed = questionOf(item.problem).kind === "evolution" ? startingCells(model, 0) : 0;
  if (reference.cells === "auto" && needed > reference.max_cells)
    complain(
      ["box", "length_cm"],
      `is ${item.problem.box.length_cm}, which takes about ${formatNumber(needed, 2)} cells to resolve its seed and its unstable waves. Shorten the box, widen the seed, or raise reference.max_cells.`,
    );
  for (const { name, moments } of closures.filter(({ moments }) => moments > MOST_BOX_MOMENTS))
    complain(
      ["closures"],
      `has ${name} with ${moments} moments. The limit in the box is ${MOST_BOX_MOMENTS}.`,
    );
}

function checkAngles({ reference }: BoxCase, model: BoxModel, { complain }: Context): void {
  try {
    for (const counts of firstRungs(model, reference)) raysOf(model, counts);
    anglesOf(model, theoryAngles(model, reference));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    complain(["reference", "angles"], `gives too few angles: ${error.message}`);
  }
}

function warningsOfRun(
  { problem: { box, seed, times, mixing }, reference: { cells } }: BoxCase,
  model: BoxModel,
): string[] {
  const turns = model.flavourRatePerCm * times.end_ns * CM_PER_NS;
  const seedCells =
    (cells === "auto" ? Number.NaN : cells) * (seedWavelengthCm(model.problem) / box.length_cm);
  return [
    ...(seed.amplitude === 0 && !(mixing?.theta_rad && mixing.delta_m2_eV2)
      ? ["seed: the amplitude is 0, so nothing will grow."]
      : []),
    ...(!box.uniform && seed.kind === "gaussian" && seed.width_cm > WIDEST_SEED * box.length_cm
      ? ["seed: the gaussian is wider than a tenth of the box, so it has a kink at the box's ends."]
      : []),
    ...(seedCells < 2
      ? [
          `box: the seed's shortest waves have ${formatNumber(seedCells, 2)} cells each. It takes over 2 to hold them.`,
        ]
      : []),
    ...(turns > 0 && turns < 1
      ? [
          `times: the run lasts ${formatNumber(turns, 2)} e-folds of the fastest possible growth. Check the units of end_ns and the densities.`,
        ]
      : []),
  ];
}

export function review(item: BoxCase, context: Context): void {
  const model = buildBoxModel(item.problem);
  const { groups, spectra } = item.problem;
  const key = groups && groups.length > 1 && !spectra ? "groups" : "species";
  if (model.populations.some(({ electron, heavy }) => !Number.isFinite(electron.at(1) + heavy.at(1)))) {
    context.complain([key], "has a beam too narrow to integrate. Widen it.");
    return;
  }
  const densities = Object.values(item.problem.species).map((own) => own.number_density_cm3);
  const doubt = densityWarning(Math.max(...densities));
  if (doubt) context.reading(`${key}: ${doubt}`);
  remarkOnContents(model, context);
  let fits = true;
  const complain: Context["complain"] = (...problem) => {
    fits = false;
    context.complain(...problem);
  };
  checkSize(item, model, { ...context, complain });
  const { kind } = questionOf(item.problem);
  // A late state chooses its own angles.
  if (kind !== "late") checkAngles(item, model, { ...context, complain });
  const tooLong = fits && whyTooLong(item);
  if (tooLong) complain(tooLong.path, tooLong.message);
  if (kind === "evolution") warningsOfRun(item, model).forEach(context.reading);
}
