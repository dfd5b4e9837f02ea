import { expect, test } from "vitest";
import { languageOf } from "../../src/closures/foreign/languages.ts";
import { openForeign } from "../../src/closures/foreign/open.ts";
import { prepare } from "../../src/closures/foreign/prepare.ts";
import { inspectClosure } from "../../src/closures/inspect.ts";
import { loadClosure } from "../../src/closures/load.ts";
import { faultOf } from "../../src/closures/mix-faults.ts";
import { checkMixProperties } from "../../src/closures/mix-properties.ts";
import { entriesOf } from "../../src/closures/mix-states.ts";
import { axisStateAt, madeUp, vectorStateAt } from "../../src/closures/mix-test-states.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../src/physics/constants.ts";
import { workshop } from "./workshop.ts";

async function opened(file) {
  const language = languageOf(file);
  const loading = language
    ? openForeign(file, (await prepare(file, language, {})).program, {})
    : loadClosure(file);
  return (await loading).closure;
}
const modelIn = (name, source) => opened(workshop({ [name]: source }).path(name));

test("the example with vectors is the same in every language, and lacks only what its directions cost it", async () => {
  const box = workshop();
  const models = [];
  for (const [language, ending] of Object.entries({
    typescript: "ts",
    python: "py",
    c: "c",
    cpp: "cpp",
    fortran: "f90",
  })) {
    await box.run("init", language, "--mixing", "--vectors", "--language", language);
    models.push(await opened(box.path(`${language}/my-model-3d.${ending}`)));
  }
  expect((await box.run("validate", "c/suite.yaml")).code).toBe(0);
  for (const flavours of [2, 3]) {
    const states = madeUp(vectorStateAt, flavours, 12);
    const [wanted, ...others] = models.map((model) =>
      model
        .vectors(states, { strength: 0.7 })
        .flatMap((late) => [...entriesOf(late).map((x) => x / 1e33), late.rate / 1e11]),
    );
    for (const got of others) expect(got).toEqual(wanted.map((value) => expect.closeTo(value, 10)));
  }
  const misses = checkMixProperties(models[2], { strength: 1 }).filter(({ holds }) => !holds);
  expect(misses.map(({ name, kind }) => [name, kind])).toEqual([
    ["rotation symmetry", "limit"],
    ["rate symmetry", "limit"],
  ]);

  // With flux factors of f and -f, each side of the crossing holds 3 f N / 2, to first order in f.
  const start = {
    N: [
      [1e33, 0],
      [1e33, 0],
    ],
    F: [1, -1].map((sign) => [
      [sign * 6e30, 0, sign * 8e30],
      [0, 0, 0],
    ]),
  };
  const [{ N, rate }] = models[0].vectors([start], { strength: 1 });
  expect(N[0][0] / 1e33).toBeCloseTo(0.5, 10);
  expect(rate / (numberPotentialPerCm(1.5e31) * LIGHT_SPEED_CM_S)).toBeCloseTo(1, 2);
});

/** Each exchanges e with the summed heavy flavours, at a rate of 5/s. */
const FOUR_SPECIES = {
  "a.py": `CLOSURE = {"everywhere": True, "four_species": True}\ndef mix(N, F):\n    return N[:, :, ::-1].astype("float32"), F[:, :, ::-1].tolist(), 5`,
  "a.c": `void describe_closure(bulbcheck_about *about) { about->everywhere = about->four_species = 1; }
    void mix_flavours_with_rate(const bulbcheck_state *start, bulbcheck_state *late, double *rate) {
      for (int h = 0; h < 2; h++) for (int k = 0; k < 2; k++) { late->N[h][k] = start->N[h][1 - k]; late->F[h][k] = start->F[h][1 - k]; }
      *rate = 5; }`,
  "a.f90": `subroutine describe_closure(about) bind(c)\nuse bulbcheck\ntype(bulbcheck_about) :: about
    about%everywhere = 1\nabout%four_species = 1\nend subroutine
    subroutine mix_flavours_3d_with_rate(start, late, rate) bind(c)\nuse bulbcheck
    type(bulbcheck_state_3d) :: start, late\nreal(c_double) :: rate
    late%N(1:2, :) = start%N(2:1:-1, :)\nlate%F(:, 1:2, :) = start%F(:, 2:1:-1, :)\nrate = 5\nend subroutine`,
};

test.each(Object.keys(FOUR_SPECIES))(
  "%s declares that it mixes everywhere and holds four species",
  async (name) => {
    const model = await modelIn(name, FOUR_SPECIES[name]);
    const start = {
      N: [
        [8, 1, 2],
        [6, 3, 1],
      ],
      F: [
        [4, 1, 0],
        [2, -1, -1],
      ],
    };
    expect(model.everywhere).toBe(true);
    expect(model.rule([start], {})).toEqual([
      {
        N: [
          [3, 4, 4],
          [4, 3, 3],
        ],
        F: [
          [1, 2, 2],
          [-2, 1, 1],
        ],
        rate: 5,
      },
    ]);
    expect(model.rule(madeUp(axisStateAt, 2, 1), {})).toEqual([undefined]);
  },
);

test.each([
  ["a.py", "def mix_3d(N, F):\n    return N, F", undefined],
  ["a.c", "void mix_flavours_3d(const bulbcheck_state_3d *start, bulbcheck_state_3d *late) {}", undefined],
  ["a.py", "def mix_3d(N, F):\n    return N, F, N[:, 0, 0] * float('nan')", "gave NaN for its rate"],
  ["a.py", "def mix_3d(N, F):\n    return N, F, -2.0", "the negative rate -2/s"],
  [
    "a.c",
    "void mix_flavours_3d_with_rate(const bulbcheck_state_3d *a, bulbcheck_state_3d *b, double *rate) {}",
    "left it unset",
  ],
])("no rate is told from a bad one, in %s: %s", async (name, source, fault) => {
  const states = madeUp(vectorStateAt, 3, 1);
  const late = (await modelIn(name, source)).vectors(states, {});
  if (fault) expect(faultOf(late[0])).toContain(fault);
  else expect(late).toStrictEqual(states);
});

test.each([
  [
    "return np.concatenate([F, N[..., None]], -1), N[:, 0, 0]",
    /\(5, 2, 3, 4\) where one of shape \(5, 2, 3\) belongs, as the late N. If its last axis is \(Fx/,
  ],
  ["return N, F[..., 2]", /\(5, 2, 3, 3\) belongs, as the late F/],
  ["return N, F, N[:, :1, 0]", /\(5, 1\) where one of shape \(5,\) belongs, as the rate/],
  ["return N, F, N[:, 0, 0], N[:, 0, 0]", /two arrays, the late N and the late F, and may add the rate/],
])("a wrong shape is named: %s", async (line, words) => {
  const model = await modelIn("a.py", `import numpy as np\ndef mix_3d(N, F):\n    ${line}`);
  expect(() => model.vectors(madeUp(vectorStateAt, 3, 5), {})).toThrow(words);
});

test("with both functions, mix is used on the axis, and one that takes neither N nor F is a helper", async () => {
  const [onAxis, onSphere] = [madeUp(axisStateAt, 2, 1), madeUp(vectorStateAt, 2, 1)];
  const pair = await modelIn(
    "a.py",
    "def mix(N, F):\n    return N, F, 1\ndef mix_3d(N, F):\n    return N, F, 3",
  );
  expect([pair.rule(onAxis, {})[0].rate, pair.vectors(onSphere, {})[0].rate]).toEqual([1, 3]);
  const helped = await modelIn(
    "a.py",
    "def mix_3d(F4):\n    return F4\ndef mix(N, F):\n    return N, mix_3d(F)",
  );
  expect([helped.vectors, helped.rule(onAxis, {})]).toEqual([undefined, onAxis]);
});

const STATES = "const bulbcheck_state *start, bulbcheck_state *late";
test.each([
  ["a.py", "def mix(N, F):\n    return N, F * (F**2).sum(3, keepdims=True) ** 0", "Name it mix_3d"],
  ["a.py", "def mix_3d(N, F):\n    return N, N * (F / (N + 1))", "Name it mix,"],
  [
    "a.py",
    'CLOSURE = {"everywhere": True}\ndef eddington_factor(f):\n    return f',
    "only a mixing model can",
  ],
  ["a.py", 'CLOSURE = {"four_species": 4}\ndef mix(N, F):\n    return N, F', "as True or False"],
  ["a.cpp", `void mix_flavours(${STATES.replaceAll("_state", "_state_3d")}) {}`, "Name it mix_flavours_3d,"],
  ["a.cpp", `void mix_flavours(${STATES}, double *rate) {}`, "Name it mix_flavours_with_rate"],
  [
    "a.c",
    `void mix_flavours(${STATES}) {}\nvoid mix_flavours_with_rate(${STATES}, double *rate) {}`,
    "Rename all but one",
  ],
  [
    "a.f90",
    FOUR_SPECIES["a.f90"].replace("real(c_double) :: rate", "real :: rate"),
    "The rate comes last, as a real(c_double)",
  ],
])("a mistake in %s is named when it is loaded: %s", async (name, source, words) => {
  await expect(inspectClosure(workshop({ [name]: source }).path(name))).rejects.toThrow(words);
});
