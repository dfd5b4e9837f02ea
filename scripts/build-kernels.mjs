import asc from "assemblyscript/asc";

const BOX_STAGE = "src/testbeds/box/solving/multi-angle/assembly/stage.ts";
const boxStage = (flavours, dimensions) => [
  BOX_STAGE,
  ...`--sharedMemory --use FLAVOURS=${flavours} --use DIMENSIONS=${dimensions}`.split(" "),
];
const kernels = {
  vectors: ["src/numerics/assembly/vectors.ts"],
  moments: ["src/testbeds/bulb/moment/assembly/moments.ts"],
  multipole: ["src/testbeds/bulb/multipole/assembly/multipole.ts"],
  rays: ["src/testbeds/bulb/multi-angle/assembly/rays.ts", "--sharedMemory"],
  "two-flavours": boxStage(2, 1),
  "three-flavours": boxStage(3, 1),
  "two-flavours-sphere": boxStage(2, 3),
  "three-flavours-sphere": boxStage(3, 3),
  "two-flavours-single": [...boxStage(2, 3), "--use", "SINGLE=1"],
  "three-flavours-single": [...boxStage(3, 3), "--use", "SINGLE=1"],
  groups: [...boxStage(2, 1), "--use", "GROUPS=1"],
  "groups-sphere": [...boxStage(2, 3), "--use", "GROUPS=1"],
  "box-moments": ["src/testbeds/box/solving/moment/assembly/box-moments.ts"],
};
const flags =
  "-O3 --disableWarning 112 --noAssert --runtime stub --enable simd,threads --importMemory --noExportMemory " +
  "--initialMemory 1 --maximumMemory 65536";

/** Compiles each AssemblyScript kernel into dist/wasm. */
export async function buildKernels() {
  for (const [name, [source, ...own]] of Object.entries(kernels)) {
    const { error, stderr } = await asc.main([
      source,
      "-o",
      `dist/wasm/${name}.wasm`,
      ...flags.split(" "),
      ...own,
    ]);
    if (error) throw new Error(`${source} did not compile:\n${stderr}`);
  }
}
