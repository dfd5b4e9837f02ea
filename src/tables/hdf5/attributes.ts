// What the attributes of a dataset, of its groups and of its file say of its values.
import type { Dataset, Group } from "h5wasm/node";

/** netCDF leaves this in reals that were never written, with no attribute to say so. */
const NETCDF_FILL = 9.969209968386869e36;

/** h5wasm decodes ASCII as Windows-1252, which has a character for each byte. */
const BYTE_OF = new Map(
  Array.from({ length: 256 }, (_, byte) => [new TextDecoder("ascii").decode(Uint8Array.of(byte)), byte]),
);

/** NumPy and Fortran store UTF-8 in strings that are marked as ASCII. Any other text stays as it is. */
export function asUtf8(text: string): string {
  const bytes = [...text].map((char) => BYTE_OF.get(char) ?? char.charCodeAt(0));
  if (bytes.some((byte) => byte > 255)) return text;
  const decoded = Buffer.from(bytes).toString("utf8");
  return decoded.includes("\uFFFD") ? text : decoded;
}

/** The first of some attributes that an object has, as text. */
export function attribute(item: Dataset | Group, names: RegExp): string | undefined {
  const name = Object.keys(item.attrs).find((each) => names.test(each));
  return (name && asUtf8(String(item.get_attribute(name, true) ?? "")).trim()) || undefined;
}

/**
 * Tells the values that stand for no value, by the attributes of netCDF's conventions.
 * `rounded` gives a number the dataset's precision, since an attribute may have more.
 */
export function missingIn(dataset: Dataset, rounded: (value: number) => number): (value: number) => boolean {
  const numbers = (name: RegExp): number[] =>
    attribute(dataset, name)?.split(",").map(Number).map(rounded) ?? [];
  const marks = [NETCDF_FILL, ...numbers(/^_?Fill_?Value$/i), ...numbers(/^missing_value$/i)];
  const [least = numbers(/^valid_min$/)[0], most = numbers(/^valid_max$/)[0]] = numbers(/^valid_range$/);
  // `includes` also finds NaN, which is xarray's mark.
  return (value) => marks.includes(value) || value < least || value > most;
}
