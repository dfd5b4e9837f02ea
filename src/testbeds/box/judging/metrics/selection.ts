// Which metrics a case has, among those of its kind of question.

import { absorbs } from "../../physics/groups.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { questionOf } from "../../physics/question.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import type { BoxComparator } from "../judge.ts";
import { judgeOf } from "../judges.ts";
import { FLUX_VECTOR_METRICS } from "../late/metrics.ts";
import { testsNoClosure } from "../limits.ts";
import { LATE_SPECTRUM_METRICS } from "./late-spectra.ts";
import { SHORT_RATE, WAVEVECTOR_METRICS } from "./linear.ts";
import type { BoxMetric } from "./observables.ts";
import { hasSpectrum } from "./spectra.ts";

const namesOf = (metrics: BoxMetric[]): string[] => metrics.map(({ name }) => name);

/** A kind of case, and the metrics that mean nothing in it. */
const LACKING: [(problem: BoxProblem) => unknown, string[]][] = [
  [(problem) => !isOnSphere(problem), namesOf([...WAVEVECTOR_METRICS, ...FLUX_VECTOR_METRICS])],
  [(problem) => !hasSpectrum(problem), namesOf(LATE_SPECTRUM_METRICS)],
  [
    ({ box }) => box.uniform,
    [
      ...namesOf(WAVEVECTOR_METRICS),
      "fastest_wavelength_cm",
      "wavenumber_error",
      "long_wave_wavenumber_error",
      SHORT_RATE,
      "short_wave_ratio",
    ],
  ],
  // With no flux, the phase of F is that of rounding.
  [testsNoClosure, ["phase_ef_rad", "phase_ef_error_rad"]],
  // Absorption and the vacuum term change the lepton number, and rightly.
  [(problem) => absorbs(problem) || problem.mixing, ["lepton_number_drift"]],
];

/** A survey asks once for each of its states. */
const known = new Map<string, BoxComparator["metrics"]>();

export function metricsOf({ problem }: { problem: BoxProblem }): BoxComparator["metrics"] {
  const [{ kind }, lacks] = [questionOf(problem), LACKING.map(([is]) => Boolean(is(problem)))];
  const select = (): BoxComparator["metrics"] => {
    const lacking = LACKING.flatMap(([, names], i) => (lacks[i] ? names : []));
    const all = [...judgeOf({ problem }).metrics.values(), ...(kind === "late" ? LATE_SPECTRUM_METRICS : [])];
    return new Map(all.flatMap((metric) => (lacking.includes(metric.name) ? [] : [[metric.name, metric]])));
  };
  const key = [kind, ...lacks].join();
  const own = known.get(key) ?? select();
  known.set(key, own);
  return own;
}
