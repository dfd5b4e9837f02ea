// Answers one request with h5wasm, which loads as this module does.
import { File, ready } from "h5wasm/node";
import { InputError, messageOf } from "../../errors.ts";
import { listDatasets } from "./datasets.ts";
import { readColumns } from "./read-columns.ts";
import type { ColumnsRequest, Hdf5File, Reply } from "./requests.ts";

// Without this, a read that fails gives whatever was in memory.
(await ready).activate_throwing_error_handler();

/** HDF5 reports a stack of calls, and the last has the cause. */
function causeOf(error: unknown): string {
  const report = messageOf(error);
  const [, has, needs] = /truncated file: eof = (\d+).*stored_eof = (\d+)/.exec(report) ?? [];
  if (has) return `that is cut short, at ${has} of ${needs} bytes. Copy it again`;
  if (/already open for write/.test(report))
    return "that a program still has open for writing. If none has, clear the mark with h5clear -s";
  if (/too many links/.test(report)) return "whose soft links run in a circle. Name the dataset itself";
  const cause = [...report.matchAll(/ in \w+\(\): (.*)/g)].at(-1)?.[1] ?? report;
  return /memory|allocate|allocation (of|failed)/i.test(cause)
    ? `whose chunks or records do not fit in memory (${cause}). Write it in smaller ones, or raise any ulimit -v`
    : `that seems damaged (${cause}). Copy it again`;
}

/** The columns that are asked for, or else the list of datasets. */
export function replyTo(request: Hdf5File | ColumnsRequest): Reply {
  try {
    const file = new File(request.path, "r");
    const reply = "columns" in request ? readColumns(file, request) : { answer: listDatasets(file) };
    file.close();
    return reply;
  } catch (error) {
    const problem = `${request.shown}  is an HDF5 file ${causeOf(error)}.`;
    return { problem: error instanceof InputError ? error.message : problem };
  }
}
