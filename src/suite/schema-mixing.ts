// The vacuum mixing, which both testbeds take.
import type { TObject, TUnsafe } from "@sinclair/typebox";
import { between, object } from "./schema-parts.ts";

/** `more` ends the key's description. */
export const mixingKey = (more = ""): TObject<Record<"delta_m2_eV2" | "theta_rad", TUnsafe<number>>> =>
  object(
    {
      delta_m2_eV2: between(
        -1e3,
        1e3,
        "The mass splitting m2^2 - m1^2, which is negative for the inverted ordering",
      ),
      theta_rad: between(-Math.PI / 2, Math.PI / 2, "The vacuum mixing angle"),
    },
    `The vacuum mixing of the two flavours: delta_m2_eV2 and theta_rad${more}`,
  );
