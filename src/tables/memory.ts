// Under `ulimit -v`, V8 ends the process when its heap cannot grow. So a table that would not fit is refused first.
import { InputError } from "../errors.ts";
import { formatBytes } from "../format.ts";
import { addressLimit } from "../startup/address-space.ts";

/** Measured, in bytes: the addresses of Node with nothing read, and the peak for each part of a table. */
const [IDLE, PER_CELL, PER_ROW_CUT, PER_ROW_USED] = [1.1e9, 65, 650, 4000];
/** Smaller tables fit wherever Node starts. */
const NEGLIGIBLE = 1e8;

function requireBytes(shown: string, rows: number, bytes: number): void {
  if (bytes < NEGLIGIBLE || IDLE + bytes <= addressLimit()) return;
  throw new InputError(
    `${shown}  needs about ${formatBytes(IDLE + bytes)} for ${rows} rows, and ulimit -v allows ${formatBytes(addressLimit())}. Thin it, or raise that limit.`,
  );
}

/** Before a file is cut into cells. */
export const requireRoomToCut = (shown: string, rows: number, cells: number): void =>
  requireBytes(shown, rows, rows * PER_ROW_CUT + cells * PER_CELL);

/** Before rows become part of a case, which is interpolated, hashed and copied. */
export const requireRoomToUse = (shown: string, rows: number): void =>
  requireBytes(shown, rows, rows * PER_ROW_USED);
