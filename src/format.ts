// Values as text, shared by the terminal, the Markdown summary, the report and batch scripts.

/** A number to a few significant digits, or a dash for what does not exist. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const size = Math.abs(value);
  if (size >= 1e6 && digits > 4) return Number(value.toPrecision(digits)).toExponential();
  return size < 1e-4 || size >= 1e6
    ? value.toExponential(Math.min(digits - 1, 1))
    : String(Number(value.toPrecision(digits)));
}

/** With no minus sign before a zero. */
const fixed = (value: number, decimals: number): string =>
  value.toFixed(decimals).replace(/^-([0.]+)$/, "$1");

const isHuge = (value: number): boolean => Math.abs(value) >= 1e6 && Number.isFinite(value);

/** A huge value and its uncertainty, over their power of ten. */
function withPower(
  value: number,
  uncertainty: number | null,
  format: (value: number, uncertainty: number) => string,
): string {
  const power = Math.floor(Math.log10(Math.max(Math.abs(value), uncertainty ?? 0)));
  const text = format(value / 10 ** power, (uncertainty ?? 0) / 10 ** power);
  return `${text.includes("±") ? `(${text})` : text}e${power}`;
}

/** A value and its uncertainty, rounded up to two digits, with no more decimals than that supports. */
export function formatMeasured(value: number | null, uncertainty: number | null, signed = false): string {
  if (value === null) return "–";
  const sign = signed && value > 0 ? "+" : "";
  if (!uncertainty) return sign + formatNumber(value, 5);
  if (isHuge(value)) return withPower(value, uncertainty, (...scaled) => formatMeasured(...scaled, signed));
  if (Math.max(Math.abs(value), uncertainty) < 1e-4)
    return `${sign}${value.toExponential(1)} ± ${uncertainty.toExponential(1)}`;
  const finest = Math.min(6, Math.max(0, 4 - Math.floor(Math.log10(Math.abs(value) || 1))));
  const decimals = Math.min(finest, Math.max(0, 1 - Math.floor(Math.log10(uncertainty))));
  const bar = Math.ceil(uncertainty * 10 ** decimals) / 10 ** decimals;
  return `${sign}${fixed(value, decimals)} ± ${bar.toFixed(decimals)}`;
}

/**
 * A value to no more digits than a reader needs. Its uncertainty is rounded up to the same decimals, and left
 * out if it could not change the last of them.
 */
export function formatBrief(
  value: number | null,
  uncertainty: number | null,
  digits: number,
  signed = false,
): string {
  if (value === null || Math.abs(value) < 1e-4) return formatMeasured(value, uncertainty, signed);
  if (isHuge(value))
    return withPower(value, uncertainty, (...scaled) => formatBrief(...scaled, digits, signed));
  const decimalsFor = (size: number, shown: number): number => shown - 1 - Math.floor(Math.log10(size));
  const bar = uncertainty ?? 0;
  const decimals = Math.max(0, Math.min(decimalsFor(Math.abs(value), digits), decimalsFor(bar, 2)));
  const text = (signed && value > 0 ? "+" : "") + fixed(value, decimals);
  const units = bar * 10 ** decimals;
  return units < 0.5 ? text : `${text} ± ${(Math.ceil(units) / 10 ** decimals).toFixed(decimals)}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(seconds < 0.995 ? 2 : 1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600
    ? `${(seconds / 3600).toFixed(1)} hours`
    : `${formatNumber(Math.round(seconds / 86400))} days`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(5, Math.max(1, Math.floor(Math.log10(bytes || 1) / 3)));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${["", "kB", "MB", "GB", "TB", "PB"][power]}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** One word for sh, whatever it holds. */
export function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The same, but without the quotes where a shell needs none. It is for commands that a person pastes. */
export const shellWord = (text: string): string => (/^[\w./=+@-]+$/.test(text) ? text : shellQuote(text));

/** The first `most` items, and then a line that `more` makes from the count of the rest, if there are any. */
export function firstOf(items: string[], most: number, more: (count: number) => string): string[] {
  return items.length > most ? [...items.slice(0, most), more(items.length - most)] : items;
}

/** As in "a, b and c". */
export function listed(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : (items[0] ?? "");
}

/** As in (0, -0.707, 0.707). */
export const vectorText = (vector: number[], decimals = 3): string =>
  `(${vector.map((part) => Number(part.toFixed(decimals))).join(", ")})`;
