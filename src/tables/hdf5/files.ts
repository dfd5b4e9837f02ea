// Opens files with h5wasm, which loads as this module does, and puts HDF5's failures into words.
import { File, ready } from "h5wasm/node";
import { InputError, messageOf } from "../../errors.ts";
import { ColumnFault, type Hdf5File } from "./requests.ts";
import { isUnclosed } from "./signature.ts";

const hdf5 = await ready;
// Without this, a read that fails gives whatever was in memory.
hdf5.activate_throwing_error_handler();

/** The files that are open, by their paths. */
const opened = new Map<string, File>();

/** The last raw file, of those in which a dataset may keep its values, that HDF5 has tried to open. */
let rawFile: string | undefined;
/** Those that it has read from. */
export const rawFiles = new Set<string>();
let isRawFileShort = false;
const [O_WRONLY, O_RDWR] = [1, 2];

// HDF5 neither names a raw file that is missing, nor minds one that ends early: it fills the rest with zeros.
const { open, read } = hdf5.FS;
hdf5.FS.open = (path, flags, ...rest) => {
  // h5wasm writes its reports of errors to a file too.
  if (!opened.has(path) && !(Number(flags) & (O_WRONLY | O_RDWR))) rawFile = path;
  return open.call(hdf5.FS, path, flags, ...rest);
};
hdf5.FS.read = (stream, buffer, offset, length, position) => {
  const count = read.call(hdf5.FS, stream, buffer, offset, length, position);
  const isRaw = (stream as { path?: string }).path === rawFile;
  isRawFileShort ||= isRaw && count < length;
  if (isRaw && rawFile && !opened.has(rawFile)) rawFiles.add(rawFile);
  return count;
};

/** HDF5 reports a stack of calls, and the last has the cause. */
function causeOf(error: unknown): string {
  const report = messageOf(error);
  const [, has, needs] = /truncated file: eof = (\d+).*stored_eof = (\d+)/.exec(report) ?? [];
  if (has) return `that is cut short, at ${has} of ${needs} bytes. Copy it again`;
  if (/too many links/.test(report)) return "whose soft links run in a circle. Name the dataset itself";
  if (/external raw data file/.test(report))
    return `that keeps its values in ${rawFile}, which cannot be opened. Put that file there, or set HDF5_EXTFILE_PREFIX to the folder from which its name starts`;
  const cause = [...report.matchAll(/ in \w+\(\): (.*)/g)].at(-1)?.[1] ?? report;
  return /memory|allocate|allocation (of|failed)/i.test(cause)
    ? `whose chunks or records do not fit in memory (${cause}). Write it in smaller ones, or raise any ulimit -v`
    : `that seems damaged (${cause}). Copy it again`;
}

/** Does something with a file, which stays open until `closeFiles`. A failure is an InputError that names the file. */
export function inFile<T>({ path, shown }: Hdf5File, step: (file: File) => T): T {
  const refusal = (why: string): InputError => new InputError(`${shown}  is an HDF5 file ${why}.`);
  try {
    if (!opened.has(path)) {
      if (isUnclosed(path))
        throw refusal(
          "that its writer has not closed, so some values may not be in it yet. Wait for that program to close it. If the program was killed, check the last values that it wrote, and clear the mark with h5clear -s",
        );
      opened.set(path, new File(path, "r"));
      rawFile = undefined;
    }
    isRawFileShort = false;
    const result = step(opened.get(path) as File);
    if (isRawFileShort)
      throw refusal(`that keeps its values in ${rawFile}, which is cut short. Copy it again`);
    return result;
  } catch (error) {
    throw error instanceof InputError || error instanceof ColumnFault ? error : refusal(causeOf(error));
  }
}

export function closeFiles(): void {
  for (const file of opened.values()) file.close();
  opened.clear();
  rawFiles.clear();
}
