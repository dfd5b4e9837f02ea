// The metrics of linear theory. They rest on no grid, so they carry their own error bars.
import { largest, last } from "../../../../numerics/series.ts";
import { wavenumberScale } from "../../physics/model.ts";
import { type BandPeak, type Bands, THINNING } from "../../solving/stability/bands.ts";
import { SETTLED_RATE } from "../../solving/stability/dispersion.ts";
import type { BoxMetric, BoxObservables, BoxSubject } from "./observables.ts";
import { error, findingOf, value } from "./observables.ts";

/** The search for a peak and the differences behind a closure's matrix leave under this share of the rate. */
const RATE_FLOOR = 1e-4;
/** The scan's wavenumbers lie this far apart, as a share, at short waves. */
const SCAN_SPACING = 0.02;

type Bar = ReturnType<NonNullable<BoxMetric["ownBar"]>>;

const rateOf = ({ theory }: BoxObservables): number => theory?.fastest.growthRatePerS ?? Number.NaN;
const wavenumberOf = ({ theory }: BoxObservables): number => Math.abs(theory?.fastest.kPerCm ?? Number.NaN);

export function rateBar({ theory }: BoxObservables): Bar {
  if (!theory) return { uncertainty: Number.NaN, settled: false };
  const rate = theory.fastest.growthRatePerS;
  if ("shortWaves" in theory)
    return { uncertainty: RATE_FLOOR * rate + (theory.roundingPerS ?? 0), settled: theory.smooth };
  const settled = theory.uncertaintyPerS <= SETTLED_RATE * rate && theory.matrix?.agrees !== false;
  return { uncertainty: theory.uncertaintyPerS + RATE_FLOOR * rate, settled };
}

/** In 1/cm. A peak is flat, so its place is known only as far as the curve stays within the rate's error bar of it. */
function wavenumberBar(own: BoxObservables): Bar {
  const { uncertainty, settled } = rateBar(own);
  const size = wavenumberOf(own);
  if (!own.theory || !Number.isFinite(size)) return { uncertainty: 0, settled };
  const { kPerCm: ks, growthRatePerS: rates } = own.theory;
  const top = largest(rates);
  const peak = rates.indexOf(top);
  // The half-width at nine tenths of the height gives the parabola.
  const edges = [
    rates.findLastIndex((rate, i) => i < peak && rate < 0.9 * top),
    rates.findIndex((rate, i) => i > peak && rate < 0.9 * top),
  ];
  const halfWidth = ((ks[edges[1]] ?? last(ks)) - (ks[edges[0]] ?? ks[0])) / 2;
  const rivals = ks.filter((_, i) => rates[i] >= top - uncertainty).map((k) => Math.abs(Math.abs(k) - size));
  return {
    uncertainty: Math.max(halfWidth * Math.sqrt(uncertainty / (0.1 * top)), largest(rivals)),
    settled,
  };
}

function bothBars(bar: (of: BoxObservables) => Bar, { own, reference }: BoxSubject, scale = 1): Bar {
  const [mine, theirs] = [own, reference].map(bar);
  return {
    uncertainty: (mine.uncertainty + theirs.uncertainty) / scale,
    settled: mine.settled && theirs.settled,
  };
}

const scaleOf = ({ reference }: BoxSubject): number =>
  wavenumberScale(reference.model, wavenumberOf(reference));

function shortWaveRatio({ own, reference }: BoxSubject): number {
  const finding = findingOf(own, reference);
  return !finding || finding.kind === "ill-posed" ? Number.NaN : (finding.shortWave?.timesShorter ?? 0);
}

export const LONG_RATE = "long_wave_growth_rate_per_s";
export const SHORT_RATE = "short_wave_growth_rate_per_s";

/** The peak of growth in a band. For the reference's long waves it is the fastest mode, which is known more precisely. */
function peakOf({ theory, bands }: BoxObservables, band: keyof Bands): BandPeak | undefined {
  const isWhole = theory && band === "long" && !("shortWaves" in theory);
  if (!isWhole) return band === "short" && theory?.fastest.wavelengthCm === 0 ? undefined : bands?.[band];
  const { growthRatePerS: ratePerS, kPerCm } = theory.fastest;
  return { ratePerS, kPerCm, rateBarPerS: 0, kBarPerCm: 0 };
}

const bandRate =
  (band: keyof Bands) =>
  (own: BoxObservables): number =>
    peakOf(own, band)?.ratePerS ?? Number.NaN;
const longWavenumber = (own: BoxObservables): number => Math.abs(peakOf(own, "long")?.kPerCm ?? Number.NaN);

const bandBar =
  (band: keyof Bands) =>
  (own: BoxObservables): Bar => {
    const { uncertainty, settled } = rateBar(own);
    const { ratePerS = 0, rateBarPerS = 0 } = peakOf(own, band) ?? {};
    if (ratePerS === rateOf(own)) return { uncertainty, settled };
    const { theory } = own;
    const ofCurve = theory && ("shortWaves" in theory ? theory.roundingPerS : theory.uncertaintyPerS);
    return { uncertainty: ratePerS && (ofCurve ?? 0) + rateBarPerS + THINNING * ratePerS, settled };
  };

function longWavenumberBar(own: BoxObservables): Bar {
  if (bandRate("long")(own) === rateOf(own)) return wavenumberBar(own);
  return { uncertainty: peakOf(own, "long")?.kBarPerCm ?? 0, settled: rateBar(own).settled };
}

/** In cm. A wave that may have k = 0 may be of any length. */
function wavelengthBar({ own }: BoxSubject): Bar {
  const [{ uncertainty: bar, settled }, k] = [wavenumberBar(own), wavenumberOf(own)];
  return bar >= k
    ? { uncertainty: Number.NaN, settled: false }
    : { uncertainty: 2 * Math.PI * (1 / (k - bar) - 1 / k), settled };
}

const depthOf = ({ own: { theory } }: BoxSubject): number =>
  theory && "crossingDepth" in theory ? theory.crossingDepth : Number.NaN;

/** A growth rate and its error bar, as the metric of a solver's own value. */
const rateMetric = (name: string, rate: typeof rateOf, bar: typeof rateBar): BoxMetric =>
  value(name, "onset", ({ own }) => rate(own), { unit: "1/s", ownBar: ({ own }) => bar(own) });

/** The same as the metric of its error. */
const rateError = (name: string, rate: typeof rateOf, bar: typeof rateBar): BoxMetric =>
  error(name, "onset", ({ own, reference }) => rate(own) - rate(reference), {
    unit: "1/s",
    ownBar: (subject) => bothBars(bar, subject),
  });

const wavenumberError =
  (k: typeof wavenumberOf) =>
  (subject: BoxSubject): number =>
    (k(subject.own) - k(subject.reference)) / scaleOf(subject);

export const LINEAR_METRICS: BoxMetric[] = [
  rateMetric("growth_rate_per_s", rateOf, rateBar),
  value("fastest_wavelength_cm", "onset", ({ own }) => own.theory?.fastest.wavelengthCm ?? Number.NaN, {
    unit: "cm",
    ownBar: wavelengthBar,
  }),
  rateMetric(LONG_RATE, bandRate("long"), bandBar("long")),
  rateMetric(SHORT_RATE, bandRate("short"), bandBar("short")),
  value("crossing_depth", "onset", depthOf, {
    ofReference: true,
    ownBar: () => ({ uncertainty: 0, settled: true }),
  }),
];

export const LINEAR_ERRORS: BoxMetric[] = [
  rateError("growth_rate_error_per_s", rateOf, rateBar),
  error("wavenumber_error", "onset", wavenumberError(wavenumberOf), {
    ownBar(subject) {
      // The error of the reference's k is also one of the scale.
      const bar = bothBars(wavenumberBar, subject, scaleOf(subject));
      const ratio = wavenumberOf(subject.own) / scaleOf(subject);
      return { ...bar, uncertainty: bar.uncertainty * Math.max(1, ratio) };
    },
  }),
  error("short_wave_ratio", "onset", shortWaveRatio, {
    ownBar(subject) {
      const share = SCAN_SPACING + wavenumberBar(subject.reference).uncertainty / (scaleOf(subject) || 1);
      return { ...bothBars(rateBar, subject), uncertainty: share * shortWaveRatio(subject) };
    },
  }),
  rateError("long_wave_growth_rate_error_per_s", bandRate("long"), bandBar("long")),
  error("long_wave_wavenumber_error", "onset", wavenumberError(longWavenumber), {
    ownBar: (subject) => bothBars(longWavenumberBar, subject, scaleOf(subject)),
  }),
];
