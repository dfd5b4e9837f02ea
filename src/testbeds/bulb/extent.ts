import type { Extent } from "../../tables/extent.ts";
import type { BulbCase } from "./case.ts";

/** What the reader of an outside solver's table needs to know of a case of the bulb. */
export function extentOf({ problem: { radii, species } }: BulbCase): Extent {
  return {
    from: radii.start_km,
    to: radii.end_km,
    starts: { lum_nu: species.nue.luminosity_erg_s, lum_nubar: species.nuebar.luminosity_erg_s },
  };
}
