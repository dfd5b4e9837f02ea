import { fixedMemory, instantiate } from "./wasm.ts";

interface VectorKernel {
  combine(out: number, base: number, bytes: number, list: number, terms: number): void;
  largest(from: number, count: number): number;
}

const LIST_BYTES = 512;
const SCALAR_BYTES = 128;

/** Equally long vectors in WebAssembly memory, and their linear combinations in SIMD. */
export class Workspace {
  readonly memory: WebAssembly.Memory;
  /** Stays zero. */
  readonly zero: Float64Array;
  /** Room for the numbers that a kernel takes besides vectors, which is faster than passing them. */
  readonly scalars: Float64Array;
  private readonly kernel: VectorKernel;
  private readonly length: number;
  private readonly bytes: number;
  private readonly weights: Float64Array;
  private readonly addresses: Uint32Array;
  private used = LIST_BYTES + SCALAR_BYTES;

  constructor(length: number, capacity: number) {
    this.length = length;
    this.bytes = 64 * Math.ceil(length / 8);
    this.memory = fixedMemory(this.used + (capacity + 1) * this.bytes, false);
    this.kernel = instantiate("vectors", this.memory);
    this.weights = new Float64Array(this.memory.buffer, 0, LIST_BYTES / 8);
    this.addresses = new Uint32Array(this.memory.buffer, 0, LIST_BYTES / 4);
    this.scalars = new Float64Array(this.memory.buffer, LIST_BYTES, SCALAR_BYTES / 8);
    this.zero = this.create();
  }

  create(): Float64Array {
    this.used += this.bytes;
    return new Float64Array(this.memory.buffer, this.used - this.bytes, this.length);
  }

  /** out = base + factor sum(weights[k] vectors[k]). */
  combine(
    out: Float64Array,
    base: Float64Array,
    factor: number,
    weights: number[],
    vectors: Float64Array[],
  ): void {
    let terms = 0;
    for (let k = 0; k < weights.length; k++) {
      if (weights[k] === 0) continue;
      this.weights[2 * terms] = factor * weights[k];
      this.addresses[4 * terms++ + 2] = vectors[k].byteOffset;
    }
    this.kernel.combine(out.byteOffset, base.byteOffset, this.bytes, 0, terms);
  }

  /** The largest magnitude among an even count of entries, or NaN if one is not finite. */
  largest(vector: Float64Array, from: number, count: number): number {
    return this.kernel.largest(vector.byteOffset + 8 * from, count);
  }
}
