import type { Equations } from "../../../numerics/explicit-stepper.ts";
import { instantiate } from "../../../numerics/wasm.ts";
import { Workspace } from "../../../numerics/workspace.ts";
import type { RadialFunction } from "../physics/matter.ts";
import type { Model } from "../physics/model.ts";
import type { Moments } from "../solution.ts";
import type { Emission } from "./expansion.ts";

interface Kernel {
  fieldSums(...args: number[]): void;
  slope(...args: number[]): void;
  moments(...args: number[]): void;
  largestAcross(from: number, bytes: number): number;
}

/** An emission's place in the state, and its tables in the kernel's memory. */
interface Block {
  emission: Emission;
  offset: number;
  pairs: number;
  beams: Float64Array;
  rays: Float64Array;
  absorber: Float64Array;
  /** The weighted standard deviation of 1/v. */
  spread: number;
}

/** The stepper's vectors. */
export const MULTIPOLE_VECTORS: number = 11;
/** Off-diagonal errors are held to this many times the tolerance, relative to the largest off-diagonal. */
const SEED_SLACK = 30;

/** The absorber as the kernel reads it: four rows at a time, column by column. */
function packed(absorber: Float64Array[]): number[] {
  const blocks = Array.from({ length: Math.ceil(absorber.length / 4) }, (_, block) => 4 * block);
  return blocks.flatMap((first) =>
    absorber.flatMap((_, j) => [0, 1, 2, 3].map((k) => absorber[first + k]?.[j] ?? 0)),
  );
}

/** Each beam's polarization at each node of its emission, under the multi-angle equation and the absorbing layer. */
export class MultipoleEquations implements Equations {
  readonly space: Workspace;
  lambda: RadialFunction = () => 0;
  evaluations = 0;
  private readonly kernel: Kernel;
  private readonly nodes: number;
  private readonly blocks: Block[];
  private readonly fields: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    protected readonly model: Model,
    emissions: Emission[],
    private readonly tolerance: number,
  ) {
    const nodes = emissions[0].u.length;
    const pairs = emissions.map(({ beams }) => Math.ceil(beams.length / 2));
    const offsetOf = (k: number): number =>
      6 * nodes * pairs.slice(0, k).reduce((sum, count) => sum + count, 0);
    const length = offsetOf(pairs.length);
    const scratchSize = Math.max(8 * nodes + 32, 18 * Math.max(...pairs));
    const tableSize = pairs.reduce((sum, count) => sum + 4 * count + nodes * (nodes + 6), 10 + scratchSize);
    const tableVectors = Math.ceil(tableSize / length);
    this.nodes = nodes;
    this.space = new Workspace(length, MULTIPOLE_VECTORS + tableVectors);
    this.kernel = instantiate("multipole", this.space.memory);
    // A workspace's vectors follow one another, so several make one stretch for the tables.
    let free = Array.from({ length: tableVectors }, () => this.space.create())[0].byteOffset;
    const take = (size: number): Float64Array => {
      free += 8 * size;
      return new Float64Array(this.space.memory.buffer, free - 8 * size, size);
    };
    this.fields = take(10);
    this.fields.set([model.vacuumDirection.x, model.vacuumDirection.z], 6);
    this.scratch = take(scratchSize);
    this.blocks = emissions.map((emission, k) => {
      const [beams, rays, absorber] = [4 * pairs[k], 2 * nodes, nodes * (nodes + 4)].map(take);
      emission.beams.forEach(({ mode, polarization }, b) => {
        beams[4 * (b >> 1) + (b & 1)] = model.omega[mode];
        beams[4 * (b >> 1) + (b & 1) + 2] = model.strength[mode] * polarization;
      });
      for (const [node, weight] of emission.weights.entries()) rays[2 * node + 1] = weight;
      absorber.set(packed(emission.absorber));
      return { emission, offset: offsetOf(k), pairs: pairs[k], beams, rays, absorber, spread: 0 };
    });
  }

  /** Where the x of one vector is in a state. Its y is 2 further on, and its z 4. */
  indexOf(emission: number, beam: number, node: number): number {
    return this.blocks[emission].offset + 6 * (this.nodes * (beam >> 1) + node) + (beam & 1);
  }

  slope(r: number, state: Float64Array, out: Float64Array): void {
    const { kernel, fields, nodes } = this;
    this.evaluations++;
    this.moveTo(r);
    fields.fill(0, 0, 6);
    for (const { offset, pairs, beams, rays } of this.blocks)
      kernel.fieldSums(
        fields.byteOffset,
        state.byteOffset + 8 * offset,
        pairs,
        nodes,
        beams.byteOffset,
        rays.byteOffset,
      );
    for (let k = 0; k < 6; k++) fields[k] /= k < 3 ? r * r : -r * r;
    const lambda = this.lambda(r);
    fields[2] += lambda;
    fields[5] -= this.model.coRotation * lambda;
    for (const { offset, pairs, beams, rays, absorber, spread } of this.blocks) {
      fields[8] = spread;
      kernel.slope(
        out.byteOffset + 8 * offset,
        state.byteOffset + 8 * offset,
        pairs,
        nodes,
        beams.byteOffset,
        rays.byteOffset,
        absorber.byteOffset,
        fields.byteOffset,
        this.scratch.byteOffset,
      );
    }
  }

  /** An instability grows from off-diagonals that may be far below the tolerance, so they get their own scale. */
  errorRatio(error: Float64Array, _before: Float64Array, after: Float64Array): number {
    const across = (vector: Float64Array): number =>
      this.kernel.largestAcross(vector.byteOffset, vector.byteLength);
    const seed = SEED_SLACK * across(after) + 1e-12;
    const overall = this.space.largest(error, 0, error.length);
    return (seed < 1 ? Math.max(overall, across(error) / seed) : overall) / this.tolerance;
  }

  /** Writes E, F and P of every mode. */
  moments(radiusKm: number, state: Float64Array, { E, F, P }: Moments): void {
    const { scratch } = this;
    const vectors = [E.x, E.y, E.z, F.x, F.y, F.z, P.x, P.y, P.z];
    for (const part of [...vectors, E.trace, P.trace]) part.fill(0);
    F.trace.fill(1);
    this.moveTo(radiusKm);
    for (const { emission, offset, pairs, rays } of this.blocks) {
      const { beams, weights } = emission;
      this.kernel.moments(
        scratch.byteOffset,
        state.byteOffset + 8 * offset,
        pairs,
        this.nodes,
        rays.byteOffset,
      );
      const energy = weights.reduce((sum, weight, node) => sum + weight * rays[2 * node], 0);
      const pressure = weights.reduce((sum, weight, node) => sum + weight / rays[2 * node], 0);
      for (let b = 0; b < beams.length; b++) {
        const { mode, share, polarization } = beams[b];
        E.trace[mode] += share * energy;
        P.trace[mode] += share * pressure;
        for (let k = 0; k < 9; k++)
          vectors[k][mode] += polarization * scratch[18 * (b >> 1) + 2 * k + (b & 1)];
      }
    }
  }

  private moveTo(radiusKm: number): void {
    const closeness = (this.model.problem.bulb_radius_km / radiusKm) ** 2;
    for (const block of this.blocks) {
      const { rays } = block;
      const { u, weights } = block.emission;
      let mean = 0;
      let variance = 0;
      for (let node = 0; node < u.length; node++) {
        rays[2 * node] = 1 / Math.sqrt(1 - u[node] * closeness);
        mean += weights[node] * rays[2 * node];
      }
      for (let node = 0; node < u.length; node++) variance += weights[node] * (rays[2 * node] - mean) ** 2;
      block.spread = Math.sqrt(variance);
    }
  }
}
