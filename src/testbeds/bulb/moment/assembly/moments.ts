// AssemblyScript. The entry point of the moment solver's kernel.
export { relaxInward, splitBeams } from "./beams";
export { slope, turnInward } from "./slopes";
export { eliminate, gather, spread } from "./window";
