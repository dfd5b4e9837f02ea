// How far a mixing model misses a law that it should obey, and whether that miss is a defect.

import { formatNumber } from "../format.ts";
import type { MixingModel } from "./closure.ts";
import type { Bench, Late } from "./mix-bench.ts";
import { entriesOf, minus } from "./mix-states.ts";
import { boundFor } from "./precision.ts";
import { type CounterExample, SMALL_MISS } from "./property.ts";

/** As a share of a state's largest density. It leaves room for a model's own quadrature and search for roots. */
const ACCURACY = 1e-5;

/**
 * The edge of a crossing falls between a model's directions, so its answer moves when the state is turned. As a share of
 * the most that it changes any state, that is 4.5% for the box-like rule on Lebedev's 110 directions, and 6% on his 50.
 * The same rule on z alone misses by 46%.
 */
const QUADRATURE_MISS = 0.1;

export interface Subject {
  model: MixingModel;
  benches: Bench[];
  noise: number;
}

/** What of an answer is looked at, and what its misses are a share of. */
interface Measure {
  of(late: Late): number[];
  scale(bench: Bench, i: number): number;
  name: string;
}

export const STATE: Measure = {
  of: entriesOf,
  scale: ({ states }, i) => Math.max(...states[i].N.flat()),
  name: "the largest density",
};
export const RATE: Measure = {
  of: ({ rate = 0 }) => [rate],
  scale: ({ late }) => Math.max(...late.map(({ rate = 0 }) => Math.abs(rate))),
  name: "the largest rate",
};

/** For each state of a bench, some amounts that should all be zero. */
export type Amounts = (bench: Bench, measure: Measure) => number[][];

interface Miss {
  size: number;
  percent: string;
  text: string;
}

export function worstMiss({ benches, noise }: Subject, amounts: Amounts, measure: Measure): Miss | undefined {
  const misses = benches.flatMap((bench) =>
    amounts(bench, measure).map((own, i) => ({
      size: Math.max(0, ...own.map(Math.abs)) / measure.scale(bench, i) || 0,
      place: () => bench.show(bench.states[i]),
    })),
  );
  const { size, place } = misses.reduce((worst, miss) => (miss.size > worst.size ? miss : worst));
  if (size <= boundFor(noise, ACCURACY)) return undefined;
  const percent = `${formatNumber(100 * size, 2)}% of ${measure.name}`;
  return { size, percent, text: `it is off by ${percent}, for ${place()}` };
}

export type Search = (subject: Subject) => CounterExample | undefined;

export function vanishing(amounts: Amounts, measure: Measure = STATE): Search {
  return (subject) => {
    const miss = worstMiss(subject, amounts, measure);
    return miss && { text: miss.text, small: miss.size < SMALL_MISS };
  };
}

export const changes: Amounts = ({ states, late }, { of }) =>
  states.map((start, i) => minus(of(late[i]), of(start)));

/** For a symmetry that a fixed set of directions has only to its own error. */
export function vanishingToQuadrature(amounts: Amounts, measure: Measure = STATE): Search {
  return (subject) => {
    const miss = worstMiss(subject, amounts, measure);
    if (!miss) return undefined;
    const isSmall = miss.size < QUADRATURE_MISS * (worstMiss(subject, changes, measure)?.size ?? 0);
    if (!isSmall) return { text: miss.text };
    return {
      text: `${miss.text}. That is usual with a fixed set of directions`,
      scope: `to ${miss.percent}`,
    };
  };
}

export function conserving(of: (state: Late) => number[]): Search {
  return vanishing(changes, { ...STATE, of });
}

/** The answer to each changed state, less the changed answer. `size` is the factor by which a change multiplies both. */
export function commutes(change: (state: Late) => Late, size = 1): Amounts {
  return ({ states, late, mix }, { of }) =>
    mix(states.map(change)).map((own, i) => minus(of(own), of(change(late[i]))).map((x) => x / size));
}

export function together(...each: Amounts[]): Amounts {
  return (bench, measure) => {
    const all = each.map((amounts) => amounts(bench, measure));
    return bench.states.map((_, i) => all.flatMap((own) => own[i] ?? []));
  };
}
