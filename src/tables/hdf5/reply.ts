// Answers one request, in the process that loads h5wasm.
import { InputError } from "../../errors.ts";
import { listDatasets } from "./datasets.ts";
import { closeFiles, inFile } from "./files.ts";
import { readColumns } from "./read-columns.ts";
import type { ColumnsRequest, Hdf5File, Reply } from "./requests.ts";

/** The columns that are asked for, or else the list of datasets. */
export function replyTo(request: Hdf5File | ColumnsRequest): Reply {
  try {
    return inFile(request, (file) =>
      "columns" in request ? readColumns(request) : { answer: listDatasets(file) },
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message };
  } finally {
    closeFiles();
  }
}
