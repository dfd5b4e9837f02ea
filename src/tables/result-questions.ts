// A table that lies far from its case has more likely been misread than miscomputed. So it gets a question, not a
// verdict. Each function gives the lines of its question, or none.
import { formatNumber } from "../format.ts";
import { last } from "../numerics/series.ts";
import { unitAdvice } from "./axis.ts";
import { type Extent, type Span, startsBy } from "./extent.ts";
import type { Quantity } from "./quantities.ts";
import { COHERENCE, type Curve } from "./result-columns.ts";

/** A table lies far from a case if it lasts twice as long. Two conventions for mu may differ by that much. */
const LONGER = 1.95;
/** It also does if it covers less than this share of the case, or starts this share of the case from its start. */
const [SHORTER, APART] = [0.1, 0.25];

/** A late state ends where the table does. */
const spanOf = ({ from, to }: Extent, x: Float64Array): Span => [from, to ?? last(x)];

function startsWithCase(x: Float64Array, extent: Extent): boolean {
  return startsBy({ x }, extent.from, spanOf(extent, x));
}

export const rangeIn = ([from, to]: Span, unit: string): string =>
  `from ${formatNumber(from)} to ${formatNumber(to)} ${unit}`;

/** `x` is in `unit`, and was read from a column of the quantity `axis` in the unit `readIn`. */
export function farFromCase(
  x: Float64Array,
  { extent, partial_overlap }: { extent: Extent; partial_overlap?: boolean },
  axis: Quantity,
  readIn: string | undefined,
  unit: string,
): string[] {
  const [from, to] = spanOf(extent, x);
  const [start, end] = [x[0], last(x)].map((at) => (at - from) / (to - from));
  const overlaps = x.filter((at) => at >= from && at <= to + 1e-5 * (to - from)).length >= 2;
  const far = [
    Math.abs(start) > APART && "starts far from the case's start",
    end > LONGER && "runs far past the case's end",
    end < SHORTER && "ends far short of the case's end",
    !overlaps && "has fewer than two points within the case",
  ].find(Boolean);
  if (!far || (partial_overlap && overlaps)) return [];
  const ofCase = extent.to === undefined ? `starts at 0 ${unit}` : `runs ${rangeIn([from, to], unit)}`;
  return [
    `${far}: it runs ${rangeIn([x[0], last(x)], unit)}, and the case ${ofCase}. Is it this case's, with its ${axis.label} in ${readIn}?`,
    unitAdvice(axis),
    ...(overlaps
      ? ["If the unit is right, give `partial_overlap: true` to compare only the part that they share."]
      : []),
  ];
}

/** A density or a luminosity is divided by its `first` value, which must be the starting one. */
export function cannotDivide(
  x: Float64Array,
  first: number,
  { ratio, amount }: Curve,
  extent: Extent,
): string[] {
  if (!startsWithCase(x, extent))
    return [
      `${amount.key} has no starting value to be divided by, since the rows begin after the case does. Give the run from its start, or give ${ratio.key}.`,
    ];
  return first > 0
    ? []
    : [`${amount.key} starts at ${formatNumber(first)}, and must start above 0. Is it the right column?`];
}

/** A ratio or a flux factor that starts further than this from the case's is another quantity, or another case's. */
const OFF = 0.1;
/** Later in a case a ratio may be anything up to that of the heavy flavour to the electron's, but hardly this. */
const NO_RATIO = 1e6;

/** Asks about each curve whose first value cannot be the case's. */
export function wrongStarts(
  { x, y }: { x: Float64Array; y: Record<string, Float64Array> },
  curves: Curve[],
  extent: Extent,
): string[] {
  const allowed = startsWithCase(x, extent) ? OFF : NO_RATIO;
  const check = (key: string | undefined, expected: number, most: number, question: string): string[] =>
    key && key in y && Math.abs(y[key][0] - expected) > most
      ? [`${key} starts at ${formatNumber(y[key][0], 3)}, ${question}`]
      : [];
  return [
    ...curves.flatMap(({ ratio, amount, flux }) => {
      const factor = extent.starts[flux?.key ?? ""];
      return [
        ...check(
          ratio.key,
          1,
          allowed,
          `and not at 1. Is it the right column? If it is not divided by its starting value, give it under columns as ${amount.key}.`,
        ),
        ...check(
          flux?.key,
          factor,
          allowed,
          `where the case's flux factor is ${formatNumber(factor, 3)}. Is it the flux along the case's axis, with its sign, and in the number's unit with c = 1?`,
        ),
      ];
    }),
    ...check(COHERENCE.key, 0, 1, "and cannot pass 1. Is it divided by the neutrinos' number?"),
  ];
}
