// What an outside solver's curves can be tested on in the bulb.

import {
  type Course,
  distance,
  estimated,
  finalValue,
  lateMean,
  onset,
  parting,
  rmsOver,
  type SampledMetric,
} from "../../compare/outside/metrics.ts";
import {
  blurredOnset,
  faultsOf,
  type OutsideReading,
  sampledEntries,
} from "../../compare/outside/reading.ts";
import { largest, rms } from "../../numerics/series.ts";
import { HELICITIES } from "../../physics/species.ts";
import { REFERENCE } from "../../suite/case.ts";
import type { Samples } from "../../tables/results.ts";
import type { BulbCase, BulbInputs } from "./case.ts";
import { CRITERIA } from "./metrics/criteria.ts";
import { METRICS } from "./metrics/metrics.ts";
import type { Observables } from "./metrics/observables.ts";
import { decisiveOnset, FLAVOUR_ONSET } from "./metrics/onsets.ts";

export function trackOf({ solution, luminosity }: Observables): Samples {
  return { x: solution.trackKm, y: { lum_ratio_nu: luminosity[0], lum_ratio_nubar: luminosity[1] } };
}

function metricsOn(course: Course): SampledMetric[] {
  return [
    ...estimated(onset(course), FLAVOUR_ONSET.radius, FLAVOUR_ONSET.error),
    distance(course, "lum_rms_error", course.curves, (x, gaps) => rms(gaps.map((own) => rmsOver(x, own)))),
    ...HELICITIES.flatMap((h) => {
      const curve = `lum_ratio_${h}`;
      return [
        ...estimated(finalValue(course, curve), `final_${curve}`, `lum_final_error_${h}`),
        ...estimated(lateMean(course, curve), `mean_${curve}`, `lum_mean_error_${h}`),
        distance(course, `lum_rms_error_${h}`, [curve], (x, [gaps]) => rmsOver(x, gaps)),
        distance(course, `lum_max_error_${h}`, [curve], (_, [gaps]) => largest(gaps)),
      ];
    }),
    parting(course, "parting_radius_km"),
  ];
}

export function readOutside(
  { problem, compare }: BulbCase,
  tables: [Samples, Samples?],
  reference: Observables,
): OutsideReading<BulbInputs> {
  const course: Course<Observables> = {
    span: [problem.radii.start_km, problem.radii.end_km],
    curves: ["lum_ratio_nu", "lum_ratio_nubar"],
    onsetThreshold: problem.onset_threshold,
    partingThreshold: compare.parting_threshold,
    trackOf,
  };
  const [ofOnset, ofLuminosity] = CRITERIA;
  return {
    entries: sampledEntries(metricsOn(course), METRICS, course, reference, tables),
    faults: faultsOf(tables[0], course, "km"),
    blurs: blurredOnset(tables[0], course, reference, "km"),
    // The luminosities alone do not tell a collective onset from plain precession.
    criteria: (find) => [
      ...(decisiveOnset(find, REFERENCE) === FLAVOUR_ONSET ? [ofOnset] : []),
      ofLuminosity,
    ],
  };
}
