// The metrics of linear theory. They rest on no grid, so they carry their own error bars.

import { largest, last } from "../../../../numerics/series.ts";
import { AXIS_NAMES, SPACE, scale3, UNIT_VECTORS } from "../../../../physics/space.ts";
import { wavenumberScale } from "../../physics/model.ts";
import { type BandPeak, type Bands, sizeOf, THINNING } from "../../solving/stability/bands.ts";
import { type Dispersion, FLAT, SETTLED_RATE, type Wave } from "../../solving/stability/dispersion.ts";
import { isUnlike } from "../../solving/stability/unlike/theory.ts";
import type { BoxMetric, BoxObservables, BoxSubject } from "./observables.ts";
import { closureTheoryOf, error, findingOf, value } from "./observables.ts";
import { componentBar, distanceBar, distanceBetween, type Place, placeOf, sizeBar } from "./wavevectors.ts";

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

/** How far a curve stays within a bar of its top. The half-width at nine tenths of the height gives the parabola. */
function flatWidth({ kPerCm: ks, growthRatePerS: rates }: Dispersion, barPerS: number): number {
  const top = largest(rates);
  const peak = rates.indexOf(top);
  const edges = [
    rates.findLastIndex((rate, i) => i < peak && rate < 0.9 * top),
    rates.findIndex((rate, i) => i > peak && rate < 0.9 * top),
  ];
  const halfWidth = ((ks[edges[1]] ?? last(ks)) - (ks[edges[0]] ?? ks[0])) / 2;
  return halfWidth * Math.sqrt(barPerS / (0.1 * top));
}

/** Where a peak of a theory on the sphere lies. */
function placeIn({ theory }: BoxObservables, wave: Wave | undefined): Place | undefined {
  if (!theory?.sphere || !wave) return undefined;
  const rate = wave.growthRatePerS;
  const bar =
    RATE_FLOOR * rate + (("shortWaves" in theory ? theory.roundingPerS : theory.uncertaintyPerS) ?? 0);
  const flat = wave.flatPerCm ?? UNIT_VECTORS.map((unit) => scale3(flatWidth(theory, FLAT * rate), unit));
  return placeOf(wave, theory.sphere.peaks, bar, flat);
}

const fastestPlace = (own: BoxObservables): Place | undefined =>
  Number.isFinite(wavenumberOf(own)) ? placeIn(own, own.theory?.sphere?.peaks[0]) : undefined;

/** In 1/cm. A peak is flat, so its place is known only as far as the curve stays within the rate's error bar of it. */
function wavenumberBar(own: BoxObservables): Bar {
  const { uncertainty, settled } = rateBar(own);
  const [size, place] = [wavenumberOf(own), fastestPlace(own)];
  if (!own.theory || !Number.isFinite(size)) return { uncertainty: 0, settled };
  if (place) return { uncertainty: sizeBar(place), settled };
  const { kPerCm: ks, growthRatePerS: rates } = own.theory;
  const top = largest(rates);
  const rivals = ks.filter((_, i) => rates[i] >= top - uncertainty).map((k) => Math.abs(Math.abs(k) - size));
  return { uncertainty: Math.max(flatWidth(own.theory, uncertainty), largest(rivals)), settled };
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
  return { ratePerS, kPerCm, rateBarPerS: 0, kBarPerCm: 0, wave: theory.sphere?.peaks[0] };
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

const longPlace = (own: BoxObservables): Place | undefined => placeIn(own, peakOf(own, "long")?.wave);

function longWavenumberBar(own: BoxObservables): Bar {
  if (bandRate("long")(own) === rateOf(own)) return wavenumberBar(own);
  const place = longPlace(own);
  return {
    uncertainty: place ? sizeBar(place) : (peakOf(own, "long")?.kBarPerCm ?? 0),
    settled: rateBar(own).settled,
  };
}

/** Slow and collisional growth often has its top at k = 0. A wave that cannot be told from that one has no length. */
const isUniform = (own: BoxObservables): boolean =>
  isUnlike(own.model) && wavenumberOf(own) <= wavenumberBar(own).uncertainty;

const wavelengthOf = ({ own }: BoxSubject): number =>
  own.theory && !isUniform(own) ? own.theory.fastest.wavelengthCm : Number.NaN;

/** In cm. A wave that may have k = 0 may be of any length. */
function wavelengthBar({ own }: BoxSubject): Bar {
  const [{ uncertainty: bar, settled }, k] = [wavenumberBar(own), wavenumberOf(own)];
  if (isUniform(own)) return { uncertainty: 0, settled };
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

/** The error in a peak's k. It is the distance between two wavevectors where both sides have one, and else the difference in size. */
function wavenumberError(
  name: string,
  size: typeof wavenumberOf,
  place: typeof fastestPlace,
  bar: typeof rateBar,
  isScaled = false,
): BoxMetric {
  const of = (subject: BoxSubject): number => {
    const { own, reference } = subject;
    const [mine, theirs] = [own, reference].map(place);
    const apart =
      mine && theirs ? distanceBetween(reference.model, mine, theirs) : size(own) - size(reference);
    return apart / scaleOf(subject);
  };
  const ownBar = (subject: BoxSubject): Bar => {
    const { own, reference } = subject;
    const [scale, [mine, theirs]] = [scaleOf(subject), [own, reference].map(place)];
    const { uncertainty, settled } = bothBars(bar, subject, scale);
    if (!mine || !theirs)
      return { uncertainty: isScaled ? uncertainty * Math.max(1, size(own) / scale) : uncertainty, settled };
    const [ofMine, ofTheirs] = [mine, theirs].map((each) => distanceBar(reference.model, each));
    return { uncertainty: (ofMine + ofTheirs + sizeBar(theirs) * of(subject)) / scale, settled };
  };
  return error(name, "onset", of, { ownBar });
}

/** The fastest wave's k in the suite's axes. Only a case on the sphere has these. */
export const WAVEVECTOR_METRICS: BoxMetric[] = SPACE.map((i) =>
  value(`wavevector_${AXIS_NAMES[i]}_per_cm`, "onset", ({ own }) => fastestPlace(own)?.k[i] ?? Number.NaN, {
    unit: "1/cm",
    ownBar({ own }) {
      const [place, { settled }] = [fastestPlace(own), rateBar(own)];
      if (!place) return { uncertainty: 0, settled };
      // The top of a level ridge is nowhere in particular.
      const isPlaced = sizeBar(place) < wavenumberScale(own.model, wavenumberOf(own)) / 2;
      return {
        uncertainty: componentBar(own.model, place, UNIT_VECTORS[i], Boolean(closureTheoryOf(own))),
        settled: settled && isPlaced,
      };
    },
  }),
);

/** How far the size of a false short wave's k may be off, as a share. One that is no peak is only a sample of its ridge. */
function shortWaveShare({ own, reference }: BoxSubject): number {
  const wave = findingOf(own, reference)?.shortWave?.wave;
  if (!wave) return SCAN_SPACING;
  const place = wave.flatPerCm && placeIn(own, wave);
  return place ? Math.min(0.5, sizeBar(place) / sizeOf(wave)) : 0.5;
}

export const LINEAR_METRICS: BoxMetric[] = [
  rateMetric("growth_rate_per_s", rateOf, rateBar),
  value("fastest_wavelength_cm", "onset", wavelengthOf, {
    unit: "cm",
    ownBar: wavelengthBar,
  }),
  ...WAVEVECTOR_METRICS,
  rateMetric(LONG_RATE, bandRate("long"), bandBar("long")),
  rateMetric(SHORT_RATE, bandRate("short"), bandBar("short")),
  value("crossing_depth", "onset", depthOf, {
    ofReference: true,
    ownBar: () => ({ uncertainty: 0, settled: true }),
  }),
];

export const LINEAR_ERRORS: BoxMetric[] = [
  rateError("growth_rate_error_per_s", rateOf, rateBar),
  // The error of the reference's k is also one of the scale.
  wavenumberError("wavenumber_error", wavenumberOf, fastestPlace, wavenumberBar, true),
  error("short_wave_ratio", "onset", shortWaveRatio, {
    ownBar(subject) {
      const share =
        shortWaveShare(subject) + wavenumberBar(subject.reference).uncertainty / (scaleOf(subject) || 1);
      return { ...bothBars(rateBar, subject), uncertainty: share * shortWaveRatio(subject) };
    },
  }),
  rateError("long_wave_growth_rate_error_per_s", bandRate("long"), bandBar("long")),
  wavenumberError("long_wave_wavenumber_error", longWavenumber, longPlace, longWavenumberBar),
];
