import type { MatrixField } from "../../../physics/flavour.ts";
import type { Triple } from "../../../physics/space.ts";
import type { BoxMoments, Layout } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { NU, NUBAR } from "../physics/state.ts";
import { offDiagonalPower } from "./fourier.ts";
import { violationsOf } from "./realizability.ts";
import { type BoxSolution, binned, FLUX_PARTS, UNREALIZABLE } from "./solution.ts";
import { keepMoments } from "./true-moments.ts";

function offDiagonal({ x, y }: MatrixField, mode: number): number {
  return Math.sqrt(x[mode] * x[mode] + y[mode] * y[mode]) / 2;
}

/** The neutrinos' mean |arg a_ex - arg b_ex|, weighted by |a_ex b_ex|. */
function meanPhase(a: MatrixField, b: MatrixField, layout: Layout): number {
  let sum = 0;
  let weights = 0;
  for (let cell = 0; cell < layout.cells; cell++) {
    const m = layout.mode(cell, NU);
    const sine = a.x[m] * b.y[m] - a.y[m] * b.x[m];
    const cosine = a.x[m] * b.x[m] + a.y[m] * b.y[m];
    const weight = Math.sqrt(sine * sine + cosine * cosine);
    sum += weight * Math.abs(Math.atan2(sine, cosine));
    weights += weight;
  }
  return weights > 0 ? sum / weights : 0;
}

// The loops over cells are small functions of their own, because V8 would take longer to compile all of `record` than
// to run it.

function meanCoherence(E: MatrixField, population: number, layout: Layout): number {
  const { cells } = layout;
  let mean = 0;
  for (let cell = 0; cell < cells; cell++) mean += offDiagonal(E, layout.mode(cell, population)) / cells;
  return mean;
}

function tallyViolations(
  violations: Float64Array,
  population: number,
  layout: Layout,
  tally: { worst: number; unrealizable: number; modes: number },
): void {
  tally.modes += layout.cells;
  for (let cell = 0; cell < layout.cells; cell++) {
    const violation = violations[layout.mode(cell, population)];
    tally.worst = Math.max(tally.worst, violation);
    if (violation > UNREALIZABLE) tally.unrealizable++;
  }
}

/** Reduces the moments at a sample time to what a solution holds. */
export class Recorder {
  /** Each population's mean E_ee at t = 0, or NaN if it has no electron flavour. */
  readonly startEe: number[];

  constructor(
    private readonly model: BoxModel,
    private readonly layout: Layout,
    { E }: BoxMoments,
    private readonly probes?: Triple[],
  ) {
    this.startEe = model.populations.map(({ electronShare }, p) =>
      electronShare > 0 ? this.meanEe(E, p) : Number.NaN,
    );
  }

  private meanEe({ trace, z }: MatrixField, population: number): number {
    return (this.layout.mean(trace, population) + this.layout.mean(z, population)) / 2;
  }

  /** The box's mean F_ee of each population, in the suite's axes. */
  private meanFluxes({ meanFluxes, tensors }: BoxMoments): number[][] {
    if (meanFluxes) return meanFluxes();
    const F = tensors?.().F ?? [];
    return this.model.populations.map((_, p) => F.map((part) => this.meanEe(part, p)));
  }

  record({ series, map, spectra, moments: kept }: BoxSolution, sample: number, moments: BoxMoments): void {
    const { model, layout, startEe } = this;
    const [{ E, F, P }, { cells }] = [moments, layout];
    const coherence = model.populations.map(() => 0);
    const tally = { worst: 0, unrealizable: 0, modes: 0 };
    const violations = violationsOf(moments, this.probes);
    let lepton = 0;
    for (const [p, { potentialPerCm }] of model.populations.entries()) {
      if (potentialPerCm === 0) continue;
      lepton += potentialPerCm * layout.mean(E.z, p);
      coherence[p] = meanCoherence(E, p, layout);
      tallyViolations(violations, p, layout, tally);
    }
    series.numberRatioNu[sample] = this.meanEe(E, NU) / startEe[NU];
    series.numberRatioNubar[sample] = this.meanEe(E, NUBAR) / startEe[NUBAR];
    series.fluxNu[sample] = this.meanEe(F, NU) / startEe[NU];
    series.fluxNubar[sample] = this.meanEe(F, NUBAR) / startEe[NUBAR];
    if (series.fluxXNu)
      for (const [p, flux] of this.meanFluxes(moments).entries())
        for (const [i, part] of flux.entries())
          (series[FLUX_PARTS[2 * i + p]] as Float64Array)[sample] = part / startEe[p];
    series.coherence[sample] = coherence[NU];
    series.coherenceNubar[sample] = coherence[NUBAR];
    series.leptonNumber[sample] = lepton / model.totalPotentialPerCm;
    series.phaseEF[sample] = meanPhase(E, F, layout);
    series.phaseEP[sample] = meanPhase(E, P, layout);
    series.realizabilityViolation[sample] = tally.worst;
    series.unrealizableShare[sample] = tally.unrealizable / tally.modes;

    if (kept) keepMoments(model, kept, sample, moments, layout);
    const row = map.samples.indexOf(sample);
    if (row >= 0) {
      const columns = map.zCm.length;
      const [trace, z] = [layout.along(E.trace, NU), layout.along(E.z, NU)];
      const ratio = (j: number): number => (trace[j] + z[j]) / 2 / startEe[NU];
      const size = (j: number): number => offDiagonal(E, layout.mode(j, NU));
      map.numberRatio.set(binned(cells, columns, ratio), row * columns);
      map.coherence.set(binned(cells, columns, size), row * columns);
    }
    const spectrum = spectra.samples.indexOf(sample);
    if (spectrum >= 0) {
      const power = offDiagonalPower(layout.along(E.x, NU), layout.along(E.y, NU));
      const means = binned(cells, spectra.kPerCm.length, (i) => power[i]);
      spectra.power.set(means, spectrum * means.length);
    }
  }
}
