import { formatNumber } from "../../../format.ts";
import type { SpeciesName } from "../../../physics/species.ts";
import type { Context } from "../../../suite/context.ts";
import { attempt } from "../../../suite/context.ts";
import { type Path, pathText } from "../../../suite/document.ts";
import type { KindKeys } from "../../../suite/kinds.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import { speciesReading } from "../../../suite/table-reading.ts";
import { readDirections } from "../../../tables/directions.ts";
import { DIRECTIONS } from "../../../tables/quantities.ts";
import type { AngularShape, SphereShape } from "../physics/problem.ts";
import { distributionOf, legendreMoments, shapeProblem } from "../physics/shapes.ts";
import { aboutAxis } from "../physics/sphere.ts";
import type { AngularInput } from "./contents-schema.ts";

const KEYS: Record<AngularInput["kind"], KindKeys> = {
  isotropic: { needs: [] },
  linear: { needs: ["flux_factor"] },
  "max-entropy": { needs: ["flux_factor"] },
  gaussian: { needs: ["sigma"] },
  table: { needs: ["file"], allows: ["columns", "units", "scales", "lines", "per"] },
};

function vectorShape(given: SphereShape, complain: (message: string) => void): SphereShape | undefined {
  const { shape } = aboutAxis(given);
  if (!("flux_factor" in shape) || !shapeProblem(shape)) return given;
  const remedy = shape.kind === "linear" ? "1/3 or less, or use max-entropy" : "below 1";
  complain(
    `cannot be used: flux_factor has the length ${formatNumber(shape.flux_factor, 6)}. For a ${shape.kind} shape it must be ${remedy}.`,
  );
  return undefined;
}

/** `above` is the path of the group that the species is in, if any. */
export function resolveAngular(
  species: SpeciesName,
  input: AngularInput = { kind: "isotropic" },
  context: Context,
  above: Path = [],
): AngularShape | SphereShape | undefined {
  const path = [...above, "species", species, "angular"];
  if (!fitsKind(input, KEYS[input.kind], "A shape", path, context.complain)) return undefined;
  const { file, flux_factor: flux } = input;
  if (Array.isArray(flux))
    return vectorShape(input as SphereShape, (message) => context.complain(path, message));
  const read =
    file === undefined
      ? undefined
      : attempt(context, path, () =>
          readDirections(speciesReading(DIRECTIONS, species, input, context), input.per),
        );
  if (file !== undefined && !read) return undefined;
  const shape: AngularShape = read
    ? { kind: "table", v: read.v, values: read.values }
    : (input as AngularShape);
  const wrong = shapeProblem(shape);
  if (wrong) {
    context.complain(path, `cannot be used: ${wrong}`);
    return undefined;
  }
  if (read) {
    const fluxFactor = legendreMoments(distributionOf(shape), 2)[1];
    context.reading(
      `${pathText([...above, species])}: ${file}: ${read.described}. Its flux factor is ${formatNumber(fluxFactor, 3)}.`,
    );
  }
  return shape;
}
