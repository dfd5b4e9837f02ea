import { createHash } from "node:crypto";

/** Case `index` is the same however many are drawn. */
export function draws(seed, index) {
  let count = 0;
  const unit = () =>
    createHash("sha256").update(`${seed} ${index} ${count++}`).digest().readUInt32BE() / 2 ** 32;
  const short = (value) => Number(value.toPrecision(4));
  return {
    between: (low, high) => short(low + (high - low) * unit()),
    logBetween: (low, high) => short(low * (high / low) ** unit()),
    pick: (options) => options[Math.floor(options.length * unit())],
  };
}
