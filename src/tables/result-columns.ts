// The columns that another code's table of results may have.
import { LIGHT_SPEED_CM_S } from "../physics/constants.ts";
import { squash } from "./names.ts";
import { NUMBER_DENSITY, NUMBER_FLUX, type Quantity, RADIUS, TIME, TOTAL_LUMINOSITY } from "./quantities.ts";

export const CM_PER_NS: number = 1e-9 * LIGHT_SPEED_CM_S;

/** A box's time. `muPerCm` is the case's sqrt2 GF n(nue). Its shared key is the one that names a unit. */
export const resultTime = (muPerCm = 1): Quantity => ({
  ...TIME,
  sharedKey: "t_ns",
  names: [["tns", "time", "t"]],
  units: {
    ns: { per: 1, spelt: "ns|nsec|nanoseconds?" },
    s: { per: 1e-9, spelt: "s|sec|seconds?" },
    ms: { per: 1e-6, spelt: "ms|msec|milliseconds?" },
    us: { per: 1e-3, spelt: "[uµμ]s|microseconds?" },
    ps: { per: 1e3, spelt: "ps|picoseconds?" },
    cm: { per: CM_PER_NS, spelt: "cm(?:/c)?" },
    "1/mu": { per: CM_PER_NS * muPerCm, spelt: String.raw`1\s?/\s?(?:mu|[µμ])|(?:mu|[µμ])\^?\{?-1\}?` },
  },
  unitAdvice:
    "Beside file, give `units: { time: UNIT }`, where UNIT is ns, s, ms, us, ps, cm or 1/mu. If the column counts steps, UNIT is the length of one step, as a number before one of these.",
});

export const RESULT_RADIUS: Quantity = { ...RADIUS, sharedKey: "r_km", names: [["rkm"], ...RADIUS.names] };

const named = (key: string, ...others: string[]): Quantity => ({
  key,
  label: key,
  names: [[squash(key)], others],
});

/** A curve that every result has: as a ratio to its starting value, or else as the amount itself, in any unit. */
export interface Curve {
  ratio: Quantity;
  amount: Quantity;
  /** It is divided by the same number as the amount is. */
  flux?: Quantity;
}

function curve(ratio: Quantity, amount: Quantity, units: Quantity["units"], flux?: string): Curve {
  return {
    ratio: { ...ratio, rivals: [amount.key] },
    amount: { ...amount, units, relative: true },
    ...(flux && { flux: { ...named(flux), units: NUMBER_FLUX.units, relative: true } }),
  };
}

// <Pee> and <Pbee> are COSEnu's names, and N00 and N00bar are Emu's.
export const BOX_CURVES: Curve[] = [
  curve(
    named("number_ratio_nu", "<pee>"),
    named("number_nu", "nnue", "nee", "n00"),
    NUMBER_DENSITY.units,
    "flux_nu",
  ),
  curve(
    named("number_ratio_nubar", "<pbee>"),
    named("number_nubar", "nnuebar", "neebar", "n00bar"),
    NUMBER_DENSITY.units,
    "flux_nubar",
  ),
];
export const COHERENCE: Quantity = named("coherence");

export const BULB_CURVES: Curve[] = [
  curve(named("lum_ratio_nu"), named("lum_nu", "lnue", "lumnue"), TOTAL_LUMINOSITY.units),
  curve(named("lum_ratio_nubar"), named("lum_nubar", "lnuebar", "lumnuebar"), TOTAL_LUMINOSITY.units),
];

/** The same quantity under its key that names a unit, such as t_ns. */
export const underUnitKey = (axis: Quantity): Quantity => ({
  ...axis,
  key: axis.sharedKey as string,
  sharedKey: axis.key,
});

export const columnsOf = (axis: Quantity, curves: Curve[], optional: Quantity[]): Quantity[] => [
  axis,
  underUnitKey(axis),
  ...curves.flatMap(({ ratio, amount, flux }) => [ratio, amount, ...(flux ? [flux] : [])]),
  ...optional,
];
