import { type MatrixField, matrixField, PARTS } from "../../../physics/flavour.ts";
import type { Triple } from "../../../physics/space.ts";
import { HELICITIES } from "../../../physics/species.ts";
import { type BoxMoments, Layout } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { helicityOf, NU, NUBAR } from "../physics/state.ts";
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

function addPopulation(
  sum: Float64Array,
  helicity: number,
  layout: Layout,
  share: number,
  values: Float64Array,
  population: number,
  whole: Layout,
): void {
  for (let cell = 0; cell < layout.cells; cell++)
    sum[layout.mode(cell, helicity)] += share * values[whole.mode(cell, population)];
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
  /** Each helicity's mean E_ee at t = 0, or NaN if it has no electron flavour. */
  readonly startEe: number[];
  /** Of the sums over the groups. */
  private readonly layout: Layout;

  constructor(
    private readonly model: BoxModel,
    private readonly whole: Layout,
    { E }: BoxMoments,
    private readonly probes?: Triple[],
  ) {
    this.layout = new Layout({ populations: HELICITIES }, whole.cells);
    const hasElectrons = (h: number): boolean =>
      model.populations.some((own) => helicityOf(own) === h && own.electronShare > 0);
    this.startEe = [NU, NUBAR].map((h) => (hasElectrons(h) ? this.meanEe(this.summed(E), h) : Number.NaN));
  }

  private summed(field: MatrixField): MatrixField {
    const { model, whole, layout } = this;
    if (whole.modes === layout.modes) return field;
    const sum = matrixField(new Float64Array(layout.fieldSize), layout.modes);
    for (const part of PARTS)
      for (const [p, own] of model.populations.entries())
        addPopulation(sum[part], helicityOf(own), layout, own.share, field[part], p, whole);
    return sum;
  }

  private meanEe({ trace, z }: MatrixField, helicity: number): number {
    return (this.layout.mean(trace, helicity) + this.layout.mean(z, helicity)) / 2;
  }

  /** The box's mean F_ee of each helicity, in the suite's axes. */
  private meanFluxes({ meanFluxes, tensors }: BoxMoments): number[][] {
    if (meanFluxes) return meanFluxes();
    const F = (tensors?.().F ?? []).map((part) => this.summed(part));
    return [NU, NUBAR].map((h) => F.map((part) => this.meanEe(part, h)));
  }

  record(
    { series, byGroup, map, spectra, moments: kept }: BoxSolution,
    sample: number,
    moments: BoxMoments,
  ): void {
    const { model, whole, layout, startEe } = this;
    const [[E, F, P], { cells }] = [[moments.E, moments.F, moments.P].map((own) => this.summed(own)), layout];
    const coherence = [0, 0];
    const tally = { worst: 0, unrealizable: 0, modes: 0 };
    const violations = violationsOf(moments, this.probes);
    let lepton = 0;
    for (const [p, own] of model.populations.entries()) {
      const [trace, z] = [whole.mean(moments.E.trace, p), whole.mean(moments.E.z, p)];
      if (byGroup) byGroup.ee[p][sample] = (own.numberCm3 * (trace + z)) / 2;
      if (byGroup) byGroup.xx[p][sample] = (own.numberCm3 * (trace - z)) / 2;
      if (own.potentialPerCm === 0) continue;
      lepton += own.potentialPerCm * z;
      coherence[helicityOf(own)] ||= meanCoherence(E, helicityOf(own), layout);
      tallyViolations(violations, p, whole, tally);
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

    if (kept) keepMoments(model, kept, sample, moments, whole);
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
