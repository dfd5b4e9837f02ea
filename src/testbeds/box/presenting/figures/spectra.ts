// The figures against energy, for a case with several groups.

import { SPECIES_NAMES, type SpeciesName } from "../../../../physics/species.ts";
import type { Axis, Figure, Series } from "../../../../report/figure.ts";
import { figureOf, HELICITY, helicityPanels, lines } from "../../../../report/figures/case-data.ts";
import { NEUTRAL, RUNG_COLOURS } from "../../../../report/palette.ts";
import { numbers } from "../../../../store/arrow.ts";
import { energiesOf, hasSpectrum, startingSpectrum, sumOf } from "../../judging/metrics/spectra.ts";
import { groupsOf } from "../../physics/groups.ts";
import type { BoxGroup } from "../../physics/problem.ts";
import type { BoxData } from "./evolution.ts";

const ENERGY: Axis = { label: "Energy (MeV)" };
const SYMBOLS: Record<SpeciesName, string> = { nue: "νₑ", nuebar: "ν̄ₑ", nux: "νₓ", nuxbar: "ν̄ₓ" };
const COLOURS: Record<SpeciesName, string> = {
  nue: RUNG_COLOURS[4],
  nuebar: RUNG_COLOURS[3],
  nux: RUNG_COLOURS[2],
  nuxbar: RUNG_COLOURS[0],
};

export function groupsFigure(data: BoxData): Figure[] {
  const { problem } = data.item.inputs;
  if (!hasSpectrum(problem)) return [];
  const [groups, energies] = [groupsOf(problem), Float64Array.from(energiesOf(problem))];
  /** A quantity that is 0 in every group has no line. A logarithmic axis cannot show a 0 in one. */
  const line = (
    look: Omit<Series, "x" | "y">,
    of: (group: BoxGroup) => number | undefined,
    none = 0,
  ): Series[] =>
    groups.some(of)
      ? [
          data.curve(
            look,
            energies,
            Float64Array.from(groups, (group) => of(group) || none),
          ),
        ]
      : [];
  const ofSpecies = (key: "number_density_cm3" | "absorption_per_cm", none?: number): Series[] =>
    SPECIES_NAMES.flatMap((name) =>
      line(
        { label: SYMBOLS[name], colour: COLOURS[name], style: name === "nuxbar" ? "dashed" : "points" },
        ({ species }) => species[name]?.[key],
        none,
      ),
    );
  const opacities = [
    ...ofSpecies("absorption_per_cm", Number.NaN),
    ...line(
      { label: "scattering", colour: NEUTRAL, style: "points" },
      (group) => group.scattering_per_cm,
      Number.NaN,
    ),
  ];
  const caption = `The number of each species in each group at the start. It is not divided by a group's width.${opacities.length ? " A species' opacity is that of its absorption, and all scatter alike." : ""}`;
  return figureOf({ title: "The energy groups", caption, x: ENERGY, columns: 2 }, [
    lines(
      "Numbers",
      { label: "Number in the group (1/cm³)", domain: [0, 0] },
      ofSpecies("number_density_cm3"),
    ),
    lines("Opacities", { label: "Opacity (1/cm)", type: "log" }, opacities),
  ]);
}

export function lateSpectraFigure(data: BoxData): Figure[] {
  const [{ problem }, tables] = [data.item.inputs, data.tablesNamed("spectra")];
  if (!tables.length) return [];
  const energies = numbers(tables[0].table, "energy_MeV");
  const numberPanels = (flavour: "ee" | "xx", subscript: string) =>
    HELICITY.map(({ key, name }, h) => {
      const whole = sumOf([...startingSpectrum(problem, "ee", h), ...startingSpectrum(problem, "xx", h)]);
      const line = (look: Omit<Series, "x" | "y">, values: ArrayLike<number>): Series =>
        data.curve(
          look,
          energies,
          Float64Array.from(values, (number) => number / whole),
        );
      const series = [
        line(
          { label: "at the start", colour: NEUTRAL, style: "dashed" },
          startingSpectrum(problem, flavour, h),
        ),
        ...tables.map(({ solver, table }) =>
          line({ label: solver, solver, style: "points" }, numbers(table, `late_${key}_${flavour}_cm3`)),
        ),
      ];
      const title = `${name}, ${flavour === "ee" ? "electron" : "heavy"} flavour`;
      return lines(title, { label: `N${subscript} in the group / N`, domain: [0, 0] }, whole ? series : []);
    });
  const caption =
    "The box's late means in each group. The first panels give the electron flavour over its start in that group, with error bars, up to a ratio of 2. The others give each flavour as a share of the helicity's whole starting number N.";
  return figureOf({ title: "Late spectra", caption, x: ENERGY, columns: 2 }, [
    ...helicityPanels({ label: "Late Nₑₑ / Nₑₑ(0)", domain: [1, 1], limits: [-0.25, 2] }, (key) =>
      data.series("spectra", `survival_${key}`, { style: "points" }),
    ),
    ...numberPanels("ee", "ₑₑ"),
    ...numberPanels("xx", "ₓₓ"),
  ]);
}
