import { cashKarp } from "../../../numerics/cash-karp.ts";
import { signalBytes, type Team } from "../../../numerics/thread-team.ts";
import { fixedMemory } from "../../../numerics/wasm.ts";
import type { Model } from "../physics/model.ts";
import * as at from "./layout.ts";
import type { Rays } from "./rays.ts";
import { MAX_NODES } from "./windows.ts";

export interface KernelShape {
  angles: number;
  modes: number;
  windowed: boolean;
  /** The most nodes that a window in angle may have. Only with `windowed`. */
  angleNodes?: number;
  /** How many threads may work on it, the leader included. */
  threads: number;
}

interface Plan {
  /** The header's address of each array's address, and that address. */
  arrays: Map<number, number>;
  signalsAt: number;
  scratchAt: number[];
  bytes: number;
}

export function blockCount(angles: number): number {
  return Math.ceil(angles / 2 / at.BLOCK_PAIRS);
}

function plan({ angles, modes, windowed, angleNodes = 0, threads }: KernelShape): Plan {
  const pairs = Math.ceil(angles / 2);
  const nodes = windowed ? MAX_NODES : modes;
  let bytes = at.HEADER_BYTES;
  const take = (size: number): number => {
    // Each array starts at another place in its page, so that arrays read together share no cache set.
    const start = bytes;
    bytes += 4096 * Math.ceil(size / 4096) + 576;
    return start;
  };
  const sizes = [
    [at.BIN_TABLE, pairs * at.ANGLE_BYTES],
    [at.MODE_TABLE, modes * at.MODE_BYTES],
    [at.NODE_OMEGA, 8 * nodes],
    [at.WEIGHT, 16 * pairs * nodes],
    [at.SUMS, blockCount(angles) * at.OBSERVE_SUM_BYTES],
    [at.MOMENTS, modes * at.MOMENT_BYTES],
    ...[0, 1, 2, 3, 4, 5, 6].map((slot) => [at.SLOTS + 4 * slot, 64 * pairs * nodes]),
  ];
  if (windowed) {
    sizes.push(
      [at.FRAME, pairs * nodes * at.FRAME_BYTES],
      [at.GATHER, 16 * nodes * modes],
      [at.SPREAD, 4 * nodes * modes],
    );
  }
  if (angleNodes) {
    sizes.push(
      [at.NODE_TABLE, (angleNodes / 2) * at.ANGLE_BYTES],
      [at.BIN_WEIGHTS, 16 * angleNodes * Math.ceil(pairs / 2)],
      [at.NODE_STATE, 32 * angleNodes * modes],
      [at.NODE_STARTS, 32 * angleNodes * modes],
      [at.LEDGER, at.LEDGER_BYTES],
    );
  }
  // From NODE_STATE to here is all that lasts from leg to leg.
  if (windowed) sizes.push([at.BIN_STATE, 64 * pairs * modes]);
  const arrays = new Map(sizes.map(([address, size]) => [address, take(size)]));
  const signalsAt = take(signalBytes(threads));
  const tileBytes = angleNodes && 96 * at.GROUP_MODES * (at.TILE_PAIRS + angleNodes / 2);
  const scratchBytes = Math.max(64 * (Math.max(modes, nodes) + 2), tileBytes);
  const scratchAt = Array.from({ length: threads }, () => take(scratchBytes));
  return { arrays, signalsAt, scratchAt, bytes };
}

export function kernelBytes(shape: KernelShape): number {
  return plan(shape).bytes;
}

/** The kernel's memory, laid out as layout.ts describes, with its constant tables filled in. */
export class KernelMemory {
  readonly team: Team;
  readonly ints: Uint32Array;
  readonly numbers: Float64Array;
  readonly pairs: number;

  constructor(model: Model, rays: Rays, shape: KernelShape) {
    const { arrays, signalsAt, scratchAt, bytes } = plan(shape);
    const { modes } = model;
    const memory = fixedMemory(bytes, true);
    this.team = { kernel: "rays", memory, signalsAt, scratchAt };
    this.ints = new Uint32Array(memory.buffer);
    this.numbers = new Float64Array(memory.buffer);
    this.pairs = Math.ceil(rays.count / 2);
    for (const [address, start] of arrays) this.setInt(address, start);
    this.setInt(at.PAIRS, this.pairs);
    this.setInt(at.BIN_PAIRS, this.pairs);
    this.setInt(at.ANGLE_TABLE, this.ints[at.BIN_TABLE / 4]);
    this.setInt(at.STATE, this.ints[(shape.windowed ? at.BIN_STATE : at.SLOTS) / 4]);
    this.setInt(at.MODES, modes);
    this.setInt(at.NODES, modes);
    this.setInt(at.WINDOWED, Number(shape.windowed));
    this.setInt(at.PROBE, model.probe);
    this.numbers.set(cashKarp.error, at.ERROR_WEIGHTS / 8);
    this.numbers[at.VACUUM_X / 8] = model.vacuumDirection.x;
    this.numbers[at.VACUUM_Z / 8] = model.vacuumDirection.z;

    // An odd count leaves a last lane with u = 0 and no weight.
    const angleTable = this.array(at.ANGLE_TABLE);
    [rays.u, ...rays.weights].forEach((column, k) => {
      for (let a = 0; a < rays.count; a++)
        angleTable[((a >> 1) * at.ANGLE_BYTES) / 8 + 2 * k + (a & 1)] = column[a];
    });
    const modeTable = this.array(at.MODE_TABLE);
    [model.electronShare, model.heavyShare, model.strength, model.luminosityWeight].forEach((column, k) => {
      for (let m = 0; m < modes; m++) modeTable[(m * at.MODE_BYTES) / 8 + k] = column[m];
    });
    if (shape.windowed) return;
    this.array(at.NODE_OMEGA).set(model.omega);
    const weights = this.array(at.WEIGHT);
    for (let a = 0; a < rays.count; a++) {
      for (let m = 0; m < modes; m++) {
        weights[2 * ((a >> 1) * modes + m) + (a & 1)] = model.strength[m] * rays.asymmetry(a, m);
      }
    }
  }

  setInt(address: number, value: number): void {
    this.ints[address / 4] = value;
  }

  /** The array whose address is in the header at `address`, and all memory after it. */
  array(address: number): Float64Array {
    return this.numbers.subarray(this.ints[address / 4] / 8);
  }
}
