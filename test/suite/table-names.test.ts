// A name means something only as a whole, a line against a reading is a question, and the suite has the last word.
import { describe, expect, test } from "vitest";
import { gaussLegendre } from "../../src/numerics/quadrature.ts";
import { meaningOf } from "../../src/tables/names.ts";
import { DIRECTIONS, PROFILE, SERIES, SPECTRUM } from "../../src/tables/quantities.ts";
import { distributionOf, legendreMoments } from "../../src/testbeds/box/physics/shapes.ts";
import { loadTable } from "./table-kinds.ts";

const near = (values, share = 1e-9) =>
  values.map((value) => expect.toSatisfy((found) => Math.abs(found - value) <= share * Math.abs(value)));
const text = (header, rows) => `${header}\n${rows.map((row) => row.join(" ")).join("\n")}\n`;

/** A series that holds the same values at two times. */
const steady = (header, values) =>
  text(header, [
    [0, ...values],
    [1, ...values],
  ]);
async function emission(file, readers) {
  const { problem } = await loadTable("series", file, readers, { time_s: 0.5 });
  return Object.keys(readers).flatMap((name) => [
    problem.species[name].luminosity_erg_s,
    problem.species[name].mean_energy_MeV,
  ]);
}
const shapeOf = async (file, keys = {}) =>
  (await loadTable("angular", file, { nue: keys })).problem.species.nue.angular;

describe("a name", () => {
  test.each([
    ["Lnue", {}],
    ["Lnu_e", {}],
    ["<Lnu_e>", {}],
    ["L(nue)", {}],
    ["Lnue", { columns: { luminosity: "Lnue" } }],
    ["Lnu_e@090", { columns: { luminosity: 2 } }],
  ])("such as %s is no logarithm", async (name, keys) => {
    const file = steady(`t[s] ${name}[1e52erg/s] Eavg alpha`, [2.5, 11, 3]);
    expect(await emission(file, { nue: keys })).toEqual(near([2.5e52, 11]));
  });

  test.each([
    ["lnL", Math.log(25)],
    ["lg_L_nue", Math.log10(25)],
    ["ln(Lnue)", Math.log(25)],
  ])("such as %s is one", async (name, value) => {
    expect(await emission(steady(`t[s] ${name}[foe/s] E alpha`, [value, 11, 3]), { nue: {} })).toEqual(
      near([2.5e52, 11]),
    );
  });

  test.each(["LN_nue", "lgrav", "logged", "flux_log"])(
    "such as %s, on no list, leaves the scale a question",
    async (name) => {
      const file = steady(`t[s] ${name}[foe/s] E alpha`, [2, 11, 3]);
      await expect(emission(file, { nue: { columns: { luminosity: 2 } } })).rejects.toThrow(
        /scales.luminosity is needed/,
      );
    },
  );

  test.each(["Lne", "Ln_e", "L_n_E"])(
    "such as %s, a number luminosity, is not the ln of an energy",
    async (name) => {
      const file = steady(`t[s] L[foe/s] ${name} alpha`, [25, 2, 3]);
      await expect(emission(file, { nue: {} })).rejects.toThrow(/columns.mean_energy is needed/);
    },
  );

  test("that is on a list has one meaning, and none once anything is added to it", () => {
    for (const kind of [PROFILE, SPECTRUM, SERIES, DIRECTIONS])
      for (const quantity of kind)
        for (const stem of quantity.names.flat().filter(Boolean)) {
          expect(meaningOf(`${stem}_nuebar`, quantity)).toMatchObject({ scale: "linear", species: "nuebar" });
          for (const name of [`${stem}_tot`, `old_${stem}`, `${stem}_nue@0`])
            expect(meaningOf(name, quantity)).toBeUndefined();
          expect(kind.filter((other) => other.label !== quantity.label && meaningOf(stem, other))).toEqual(
            [],
          );
        }
  });

  test.each(["T[MeV/boltzmann]", "T", "t[MeV]"])("%s beside a time is a temperature", async (name) => {
    const file = steady(`time[s] L[foe/s] <e>[MeV] alpha ${name}`, [25, 11, 3, 2.7]);
    expect(await emission(file, { nux: {}, nuxbar: {} })).toEqual(near([2.5e52, 11, 2.5e52, 11]));
  });
});

describe("two species", () => {
  test.each(["f fbar", "N Nbar", "G bG", "f \\bar{f}", "f(nue) f(nuebar)"])(
    "take their own of %s",
    async (names) => {
      const { problem } = await loadTable("angular", `mu ${names}\n-1 0 2\n0 1 1\n1 2 0\n`, {
        nue: {},
        nuebar: {},
      });
      expect([problem.species.nue.angular.values, problem.species.nuebar.angular.values]).toEqual([
        [0, 1, 2],
        [2, 1, 0],
      ]);
    },
  );

  test("take their own luminosity and energy, and share the one alpha", async () => {
    const file = steady("t[s] L[foe/s] Lbar[foe/s] Eavg Eavgbar alpha", [25, 20, 11, 14, 3]);
    expect(await emission(file, { nue: {}, nuebar: {} })).toEqual(near([2.5e52, 11, 2e52, 14]));
    expect(await emission(file, { nuebar: {} })).toEqual(near([2e52, 14]));
  });

  test("of the heavy kind share the columns of nux, unless one may be its antineutrino's", async () => {
    const read = (other) =>
      emission(steady(`t[s] L_nux[foe/s] ${other} E_nux`, [25, 20, 11]), {
        nux: { alpha: 3 },
        nuxbar: { alpha: 3 },
      });
    expect(await read("L_nux@045[foe/s]")).toEqual(near([2.5e52, 11, 2.5e52, 11]));
    await expect(read("L_nu_ax[foe/s]")).rejects.toThrow(/nuxbar.series.columns.luminosity is needed/);
  });

  test("share a column only if no other could be theirs, or the suite says so", async () => {
    const file = (other) => `mu f ${other}\n-1 0 2\n0 1 1\n1 2 0\n`;
    const barOf = async (other, nuebar) =>
      (await loadTable("angular", file(other), { nue: {}, nuebar })).problem.species.nuebar.angular.values;
    await expect(barOf("h", {})).rejects.toThrow(
      /nue reads "f" of t too.*`columns: { number: 3 }` if it is "h"/,
    );
    expect(await barOf("h", { columns: { number: "f" } })).toEqual([0, 1, 2]);
    expect(await barOf("weight", {})).toEqual([0, 1, 2]);
    await expect(loadTable("spectrum", "E N M\n1 1 2\n60 2 1\n", { nux: {}, nuxbar: {} })).rejects.toThrow(
      /nux reads "N"/,
    );
  });

  test.each([
    ["L[foe/s] L_anti[foe/s]", "nuebar", /"L_anti" of t may be one species'/],
    ["L[foe/s] L_nue[foe/s]", "nux", /"L" may be a total/],
  ])("are asked about %s even if only %s reads the file", async (names, species, message) => {
    await expect(emission(steady(`t[s] ${names} E alpha`, [3, 2, 11, 3]), { [species]: {} })).rejects.toThrow(
      message,
    );
  });
});

describe("a line that contradicts a reading", () => {
  const ROWS = "0 12 25\n1 12 25\n";
  const described = (energy) =>
    `Byte-by-byte Description of file: t\n 1- 1 I1 s Time Time\n 3- 4 I2 MeV E ${energy}\n 6- 7 I2 foe/s L Luminosity\n-----\n${ROWS}`;

  test.each([
    ["a journal's explanation", described("Neutrino rms energy")],
    ["its second line", described(`Neutrino energy, as the\n${" ".repeat(30)}root mean square`)],
    ["its note", described("Energy (1)").replace("-----", "Note (1): These are r.m.s. values.\n-----")],
    ["a title", `# Luminosities and RMS energies\nt[s] E L[foe/s]\n${ROWS}`],
    ["a legend", `# E = sqrt(<E^2>)\nt[s] E L[foe/s]\n${ROWS}`],
    ["a line for the column", `# 1: time\n# 2: rms energy\n# 3: luminosity\nt[s] E L[foe/s]\n${ROWS}`],
    [
      "ECSV's description",
      `# %ECSV 1.0\n# ---\n# datatype:\n# - {name: t, unit: s}\n# - {name: E, description: rms}\n# - {name: L, unit: foe/s}\nt E L\n${ROWS}`,
    ],
  ])("is a question in %s, and the rms then gives the mean", async (_, file) => {
    await expect(emission(file, { nue: { alpha: 3 } })).rejects.toThrow(
      /may not be the mean energy.*`columns: { rms_energy: 2 }`/,
    );
    // <E^2> / <E>^2 = (alpha + 2) / (alpha + 1)
    expect(await emission(file, { nue: { alpha: 3, columns: { rms_energy: 2 } } })).toEqual(
      near([2.5e52, 12 * Math.sqrt(4 / 5)]),
    );
  });

  test("is none where another column is the rms", async () => {
    const file = steady("# mean and rms energies\nt[s] L[foe/s] E Erms", [25, 11, 12]);
    expect(await emission(file, { nue: {} })).toEqual(near([2.5e52, 11]));
  });

  test("may call a spectrum of number one of luminosity", async () => {
    const read = (title) => loadTable("spectrum", `# ${title}\nE N\n1 1\n60 2\n`, { nue: {} });
    await expect(read("The spectral luminosity at 500 km")).rejects.toThrow("`columns: { luminosity: 2 }`");
    expect((await read("dN/dE, made from dL/dE")).problem.species.nue.spectrum.number).toEqual([1, 2]);
  });

  test.each([
    ["matter", "r[km] rho Y(He)\n5 2 0.3\n20 1 0.5\n", /columns.ye is needed/],
    ["spectrum", "# E, dN/dlogE\n1 1\n60 2\n", /may not be the dN\/dE/],
    ["angular", "mu f(nubar)\n-1 1\n1 2\n", /may not be the dN\/dv of nue/],
  ])("may be the rest of a %s table's heading", async (kind, file, message) => {
    await expect(loadTable(kind, file, { nue: {} })).rejects.toThrow(message);
  });

  test("may give the whole file to another species", async () => {
    const read = (readers) =>
      loadTable("spectrum", "# Spectrum of electron antineutrinos\n1 1\n60 2\n", readers);
    await expect(read({ nue: {} })).rejects.toThrow(/line 1 .* may not be the dN\/dE of nue/);
    expect((await read({ nuebar: {}, nux: {} })).problem.species.nux.spectrum.number).toEqual([1, 2]);
  });

  test("may name another species", async () => {
    const file = described("Mean energy of electron antineutrinos");
    expect(await emission(file, { nuebar: { alpha: 3 } })).toEqual(near([2.5e52, 12]));
    await expect(emission(file, { nue: { alpha: 3 } })).rejects.toThrow(
      /line 3 .* may not be the mean energy of nue/,
    );
  });

  test.each([
    ["# radius in cm", /units.radius is needed: line 1/],
    ["# the second column is log rho", /scales.density is needed: line 1/],
    ["# all values are log10", /scales.density is needed: line 1/],
    ["# density in units of 1e10 g/cm3", /units.density is needed: line 1/],
    ["# rho: electron number density", /columns.density is needed: line 1/],
  ])("may be %s", async (remark, message) => {
    const read = (line) => loadTable("matter", `${line}\nr[km] rho[g/cm3] Ye\n5 2 0.3\n20 1 0.5\n`, {});
    await expect(read(remark)).rejects.toThrow(message);
    const { problem } = await read("# shock radius [cm] = 2e7, log rho_c = 14, evenly spaced in log r");
    expect(problem.matter.density_g_cm3).toEqual({ radius_km: [5, 20], values: [2, 1] });
  });
});

test("an rms energy alone gives the mean, by a column of alpha or by eta", async () => {
  expect(await emission(steady("t[s] L[foe/s] Erms alpha", [25, 12, 2]), { nue: {} })).toEqual(
    near([2.5e52, 12 * Math.sqrt(3 / 4)]),
  );
  // At eta = 0, F_n = n! (1 - 2^-n) zeta(n + 1).
  const [f2, f3, f4] = [1.5 * 1.2020569031596, (7 * Math.PI ** 4) / 120, 22.5 * 1.0369277551434];
  expect(await emission(steady("t[s] L[foe/s] Erms", [25, 12]), { nue: { eta: 0 } })).toEqual(
    near([2.5e52, (12 * f3) / Math.sqrt(f2 * f4)]),
  );
});

describe("the suite overrules a header that has every column, unit and scale wrong", () => {
  test("in a profile, and its times", async () => {
    const rows = [100, 200].flatMap((t) => [5, 20].map((r) => [t, r / 2, Math.log(t / r), r / 50]));
    const { problem, readings } = await loadTable("matter", text("Ye rho[kg/m3] lg_r[cm] ln_t[s]", rows), {
      matter: {
        columns: { time: 1, radius: 2, density: 3, ye: 4 },
        units: { time: "ms", radius: "2 km", density: "1e3 g/cm3" },
        scales: { density: "ln", ye: "linear" },
        time_s: 0.2,
      },
    });
    expect(problem.matter.density_g_cm3).toEqual({ radius_km: [5, 20], values: near([4e4, 1e4]) });
    expect(problem.matter.ye.values).toEqual([0.1, 0.4]);
    expect(readings[0]).toMatch(
      /against the header\) in 2 km \(by the suite, though the file suggests kg\/m3/,
    );
  });

  test("in a spectrum, whose unit may then give the luminosity", async () => {
    const keys = {
      columns: { energy: 2, luminosity: 1 },
      units: { energy: "keV", luminosity: "1e48 erg/s/MeV" },
      scales: { luminosity: "log10" },
    };
    const { problem } = await loadTable("spectrum", "E[GeV] N[1/s/MeV]\n1 1000\n1 51000\n", {
      nue: { ...keys, luminosity_erg_s: 0 },
    });
    expect(problem.species.nue.spectrum.energy_MeV).toEqual([1, 51]);
    expect([problem.species.nue.luminosity_erg_s]).toEqual(near([10e48 * 50]));
  });

  test("in a series", async () => {
    const file = text("L[erg/s] t[s] alpha lnE[GeV]", [
      [0, 2, 10, 125e6],
      [1000, 2, 10, 125e6],
    ]);
    const nue = {
      columns: { time: 1, luminosity: 2, mean_energy: 3, mean_square_energy: 4 },
      units: { time: "ms", luminosity: "1e50 erg/s", mean_energy: "MeV", mean_square_energy: "keV" },
      scales: { luminosity: "log10", energy: "linear" },
    };
    const found = (await loadTable("series", file, { nue }, { time_s: 0.5 })).problem.species.nue;
    expect([found.luminosity_erg_s, found.mean_energy_MeV, found.spectrum.alpha]).toEqual(
      near([1e52, 10, 3]),
    );
  });

  test("in a table of directions", async () => {
    const keys = {
      columns: { angle: 2, number: 1 },
      units: { angle: "deg" },
      scales: { number: "log10" },
      per: "v",
    };
    expect(await shapeOf("mu f[rad]\n0 180\n0.3 90\n0.6 0\n", keys)).toMatchObject({
      v: [-1, 0, 1],
      values: near([1, 10 ** 0.3, 10 ** 0.6]),
    });
  });
});

describe("a table of directions", () => {
  const fluxFactor = (shape) => legendreMoments(distributionOf(shape), 2)[1];

  test.each([
    ["cosines that rounding took past 1", "-1.0000001 0\n0 2\n1.0000001 4\n"],
    ["a zero that rounding made negative", "-1 -1e-12\n0 2\n1 4\n"],
    ["a column that numbers the rows", "1 -1 0\n2 0 2\n3 1 4\n"],
    ["pandas' index and names", ",0,1\n0,-1.0,0.0\n1,0.0,2.0\n2,1.0,4.0\n"],
    ["a header that leaves out the index", "mu f\n0 -1 0\n1 0 2\n2 1 4\n"],
    ["angles in degrees", "theta[deg] f\n0 4\n90 2\n180 0\n"],
    ["angles in radians", `theta_rad dN/dOmega\n0 4\n${Math.PI / 2} 2\n${Math.PI} 0\n`],
  ])("may have %s", async (_, file) => {
    const { v, values } = await shapeOf(file);
    expect(v).toEqual([-1, expect.closeTo(0, 12), 1]);
    expect(values).toEqual([0, 2, 4]);
  });

  const { nodes, weights } = gaussLegendre(16);
  const onNodes = (header, number) =>
    text(
      header,
      [...nodes].map((x, i) => [(2 * x - 1).toFixed(6), number(2 * x - 1, weights[i])]),
    );

  test.each(["", "mu N", "mu counts", "mu G"])(
    "of counts on Gauss's nodes, headed %j, is a question",
    async (header) => {
      const file = onNodes(header, (v, weight) => weight * Math.exp(2 * v));
      await expect(shapeOf(file)).rejects.toThrow(/per is needed.*`per: bin`/);
      const { v, values } = await shapeOf(file, { per: "bin" });
      expect(values.map((value) => 2 * value)).toEqual(
        near(
          v.map((x) => Math.exp(2 * x)),
          1e-5,
        ),
      );
    },
  );

  test("of counts is a question even where a beam makes up for the small weight at one end", async () => {
    const beam = (v, weight) => weight * (1 + 100 * Math.exp(20 * (v - 1)));
    await expect(shapeOf(onNodes("mu G", beam))).rejects.toThrow(/per is needed/);
  });

  test.each(["", "mu f", "mu N", "# x, G"])(
    "of a smooth distribution on those nodes, headed %j, is not",
    async (header) => {
      const { v, values } = await shapeOf(onNodes(header, (x) => Math.exp(2 * x)));
      expect(values).toEqual(
        near(
          v.map((x) => Math.exp(2 * x)),
          1e-5,
        ),
      );
    },
  );

  // dN/dv = 1 + v has a flux factor of 1/3. Level ends, 1 degree wide, change that by under 1e-4.
  test.each([
    ["angle", (theta) => (1 + Math.cos(theta)) * Math.sin(theta)],
    ["bin", (theta) => (1 + Math.cos(theta)) * Math.sin(theta)],
    ["v", (theta) => 1 + Math.cos(theta)],
  ])("against the angle gives dN/dv from numbers per %s", async (per, number) => {
    const file = text(
      "theta[deg] N",
      Array.from({ length: 90 }, (_, i) => [2 * i + 1, number(((2 * i + 1) * Math.PI) / 180)]),
    );
    await expect(shapeOf(file)).rejects.toThrow(/per is needed/);
    expect(Math.abs(fluxFactor(await shapeOf(file, { per })) - 1 / 3)).toBeLessThan(1e-4);
  });
});

describe("a file with one spectrum to a row", () => {
  const ENERGIES = [1, 4, 10, 25, 60];
  const spectrum = (size) => [1, 3, 4, 2, 0.5].map((value) => size * value);
  /** The spectrum at those energies alone, since rows so far apart are filled in. */
  async function read(file, keys, more) {
    const { problem } = await loadTable("spectrum", file, { nue: keys }, more);
    const { energy_MeV, number } = problem.species.nue.spectrum;
    const isRow = (_, i) => ENERGIES.includes(energy_MeV[i]);
    return { energy_MeV: energy_MeV.filter(isRow), number: number.filter(isRow) };
  }

  test("and its own energies in each is not taken for snapshots", async () => {
    const shifts = [1, 1.02, 1.04, 1, 1.02, 1.04];
    const file = text(
      "",
      shifts.map((shift, i) => [(i + 1) / 4, ...ENERGIES.map((q) => q * shift), ...spectrum(i + 1)]),
    );
    const refusal = await read(file, { columns: { energy: 2, number: 7 } }).catch(({ message }) => message);
    expect(refusal).toMatch(/one spectrum to a row, with its energies in columns 2 to 6/);
    expect(refusal).not.toMatch(/snapshots/);
    const across = { time: 1, energy: { from: 2, to: 6 }, luminosity: { from: 7, to: 11 } };
    expect(await read(file, { across }, { time_s: 1 })).toMatchObject({
      energy_MeV: ENERGIES,
      number: near(spectrum(4).map((value, k) => value / ENERGIES[k])),
    });
  });

  test.each([`# ${ENERGIES.join(" ")}`, `t ${ENERGIES.join(" ")}`, `0 ${ENERGIES.join(" ")}`])(
    "may have its energies in the line %j",
    async (header) => {
      const file = text(header, [
        [0.25, ...spectrum(1)],
        [0.5, ...spectrum(2)],
        [0.75, ...spectrum(3)],
      ]);
      await expect(read(file, {})).rejects.toThrow(
        "`across: { time: 1, energy_line: 1, number: { from: 2, to: 6 } }`",
      );
      const across = { time: 1, energy_line: 1, number: { from: 2, to: 6 } };
      expect(await read(file, { across, time_s: 0.5 })).toMatchObject({
        energy_MeV: ENERGIES,
        number: near(spectrum(2)),
      });
    },
  );
});
