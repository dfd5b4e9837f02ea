// Reads one request from standard input, and prints what the HDF5 file has for it.
import { json } from "node:stream/consumers";
import { replyTo } from "../tables/hdf5/reply.ts";
import type { Hdf5File } from "../tables/hdf5/requests.ts";

const reply = replyTo((await json(process.stdin)) as Hdf5File);
process.stdout.write(`\n${JSON.stringify({ reply })}\n`);
