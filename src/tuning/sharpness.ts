import { type Axis, onAxis } from "./space.ts";

/** How the score falls as one parameter leaves its best value, with the others held. */
export interface Sharpness {
  /** By ascending value, the best one among them. */
  profile: { value: number; score: number }[];
  /** Between these the score is within `margin` of the best. */
  interval: [number, number];
  /** For each end, whether the score had still not fallen so far where the profile stops. */
  open: [boolean, boolean];
  margin: number;
}

/** As shares of the range, to each side. */
const OFFSETS = [0.01, 0.04, 0.16];

/** The values at which to take a profile: near the best, and at both ends of the range. */
export function profileValues(axis: Axis, best: number): number[] {
  const width = axis.max - axis.min;
  const near = OFFSETS.flatMap((share) => [-1, 1].map((side) => onAxis(axis, best + side * share * width)));
  return [...new Set([axis.min, ...near, best, axis.max])].sort((a, b) => a - b);
}

export function sharpnessOf(profile: Sharpness["profile"], best: number, margin: number): Sharpness {
  const peak = profile.findIndex(({ value }) => value === best);
  const floor = profile[peak].score - margin;
  const [low, high] = [profile.slice(0, peak + 1).reverse(), profile.slice(peak)].map((side) => {
    const fallen = side.findIndex(({ score }) => score < floor);
    if (fallen < 0) return { value: side[side.length - 1].value, open: true };
    const [inside, outside] = side.slice(fallen - 1);
    const share = (inside.score - floor) / (inside.score - outside.score);
    return { value: inside.value + share * (outside.value - inside.value), open: false };
  });
  return { profile, interval: [low.value, high.value], open: [low.open, high.open], margin };
}
