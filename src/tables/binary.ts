// Binary formats, known by their first bytes, so that a refusal can say what the file is and what to do.

const EXPORT = "Write the columns as text";
const UNPACK = "Unpack it, and name the table inside. Only gzip is read as it is";

/** A pattern of the first bytes, the format, and the remedy. */
const FORMATS: [string, string, string][] = [
  ["SIMPLE  = {20}T", "a FITS file", `${EXPORT}, as astropy's Table.read("in.fits").write("out.ecsv") does`],
  [
    String.raw`(.{512})?\x89HDF\r\n`,
    "an HDF5 file",
    "It can be a table, once it is whole and not packed with gzip",
  ],
  [String.raw`\x93NUMPY`, "a NumPy array", `${EXPORT}, with numpy.savetxt`],
  [
    String.raw`PK\x03\x04`,
    "a zip archive, as .npz and .xlsx files are",
    "Unpack it, or save the table as CSV",
  ],
  [String.raw`\xd0\xcf\x11\xe0`, "an Excel workbook", "Save the sheet as CSV"],
  [String.raw`CDF[\x01\x02\x05]`, "a NetCDF file", EXPORT],
  [String.raw`PAR1\x15`, "a Parquet file", EXPORT],
  [String.raw`ARROW1\0`, "an Arrow file", EXPORT],
  [String.raw`root\0`, "a ROOT file", EXPORT],
  [String.raw`MATLAB \d\.\d MAT-file`, "a MATLAB file", EXPORT],
  [String.raw`\x80[\x02-\x05]`, "a Python pickle", EXPORT],
  [String.raw`%PDF-\d`, "a PDF document", EXPORT],
  [String.raw`.{257}ustar[ \0]{1,2}[\0\d]`, "a tar archive", "Unpack it, and name the table inside"],
  [String.raw`BZh\d1AY&SY`, "compressed with bzip2", UNPACK],
  [String.raw`\xfd7zXZ`, "compressed with xz", UNPACK],
  [String.raw`\x28\xb5\x2f\xfd`, "compressed with zstd", UNPACK],
];

/** Enough bytes to know any of them by. */
export const SIGNATURE_BYTES = 1024;

export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** What a file is and how to get a table from it, if it is of a known binary format. */
export function binaryFormat(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, SIGNATURE_BYTES);
  const found = FORMATS.find(([signature]) => new RegExp(`^${signature}`, "s").test(head));
  return found && `it is ${found[1]}. ${found[2]}`;
}
