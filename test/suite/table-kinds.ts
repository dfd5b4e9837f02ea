// Loads a suite around one table of each kind, as a user's file would be loaded.
import { loadSuite } from "../../src/index.ts";
import { boxCase } from "../box/cases.ts";
import { Sandbox, smallCase } from "../sandbox.ts";

const box = new Sandbox();

const bulbCase = (more) => smallCase({ closures: [], ...more });
const bulbSpecies = (species) => bulbCase({ species: { ...smallCase().species, ...species } });
const each = (readers, make) =>
  Object.fromEntries(Object.entries(readers).map(([name, keys]) => [name, make({ file: "t", ...keys })]));

/** From the keys of each species that reads the file "t", or of the matter, to a case. */
const CASES = {
  matter: ({ matter }) => bulbCase({ matter: { kind: "table", file: "t", ...matter } }),
  spectrum: (readers) =>
    bulbSpecies(
      each(readers, ({ luminosity_erg_s = 1e49, ...spectrum }) => ({
        ...(luminosity_erg_s && { luminosity_erg_s }),
        spectrum,
      })),
    ),
  series: (readers) => bulbSpecies(each(readers, ({ alpha, eta, ...series }) => ({ series, alpha, eta }))),
  angular: (readers) => {
    const own = each(readers, (keys) => ({ number_density_cm3: 4e32, angular: { kind: "table", ...keys } }));
    return boxCase({ testbed: "box", closures: [], species: { ...boxCase().species, ...own } });
  },
};

/** `files` is the text of "t", or several files by name. Gives the first case. */
export async function loadTable(kind, files, readers, more = {}) {
  for (const [name, text] of Object.entries(typeof files === "string" ? { t: files } : files))
    box.write(name, text);
  return (await loadSuite(box.suite({ ...CASES[kind](readers), ...more }))).cases[0];
}
