import { formatNumber, vectorText } from "../../../../format.ts";
import { largest } from "../../../../numerics/series.ts";
import { dot3, scale3, type Triple } from "../../../../physics/space.ts";
import type { Axis, Figure, LinePanel, Series } from "../../../../report/figure.ts";
import { figureOf, lines } from "../../../../report/figures/case-data.ts";
import { numbers } from "../../../../store/arrow.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { givenRun } from "../../physics/question.ts";
import { vectorIn } from "../directions.ts";
import { alongBox, type BoxData } from "./evolution.ts";

const WAVENUMBER: Axis = { label: "Wavenumber k (1/cm)" };
const GROWTH: Axis = { label: "Growth rate (1/ns)", domain: [0, 0] };
/** Growth under this share of a curve's peak does not widen a figure. */
const FAINT = 0.02;

interface Waves {
  solver: string;
  /** On the sphere it names the curve's line, unless that is the figure's. */
  label: string;
  k: Float64Array;
  perNs: Float64Array;
}

const mirrored = ({ k, perNs, ...rest }: Waves): Waves => ({
  ...rest,
  k: k.map((value) => -value).reverse(),
  perNs: perNs.toReversed(),
});

/** On the sphere, the unit vector along which the reference's curve is cut. */
function lineOf(data: BoxData): Triple | undefined {
  const table = data.table(REFERENCE, "dispersion");
  return table && vectorIn(table, "along");
}

function wavesOf(data: BoxData, name: "dispersion" | "waves"): Waves[] {
  const line = lineOf(data);
  return data.tablesNamed(name).map(({ solver, table }) => {
    const perNs = numbers(table, "growth_rate_per_s").map((rate) => 1e-9 * rate);
    const waves = { solver, label: solver, k: numbers(table, "k_per_cm"), perNs };
    const [along, projectedOn] = ["along", "projected_on"].map((key) => vectorIn(table, key));
    const own = along ?? projectedOn;
    if (!own) return waves;
    const sign = line && dot3(own, line) < 0 ? -1 : 1;
    const text = vectorText(scale3(sign, own), 2);
    if (projectedOn) waves.label += `, of the projection on ${text}`;
    else if (!line || text !== vectorText(line, 2)) waves.label += `, along ${text}`;
    return sign < 0 ? mirrored(waves) : waves;
  });
}

/** The wavenumbers at which a curve shows. */
function growing({ k, perNs }: Waves): Float64Array {
  const floor = FAINT * largest(perNs);
  return k.filter((_, i) => perNs[i] > floor);
}

function between(data: BoxData, { solver, label, k, perNs }: Waves, from: number, to: number): Series {
  // A curve with no growth keeps only its ends, and the key must still name its line.
  if (lineOf(data) && !perNs.some(Boolean)) return { label, solver, x: [from, to], y: [0, 0] };
  const inside = (_: number, i: number): boolean => k[i] >= from && k[i] <= to;
  return data.curve({ label, solver }, k.filter(inside), perNs.filter(inside));
}

/** What a caption must add on the sphere, where a curve is only one cut. */
function describeCut(data: BoxData): string {
  const line = lineOf(data);
  if (!line) return "";
  const { direction, symmetry = "none" } = data.item.certificate;
  const ofTheory = data.table(REFERENCE, "peaks") ? "the reference's fastest wave" : "the lepton-number flux";
  const kept =
    symmetry === "none" ? "" : " The reference's curve has only those that keep the run's symmetry.";
  return ` These are only the waves along ${vectorText(line)}, the line of ${direction ? "the box" : ofTheory}, unless the key names another line. Waves in other directions may grow faster.${kept}`;
}

function nearFigure(data: BoxData, curves: Waves[], [from, to]: number[]): Figure[] {
  const measured = wavesOf(data, "waves")
    .filter(({ solver }) => solver === REFERENCE)
    .map(
      (waves): Series => ({
        ...between(data, waves, from, to),
        label: `${REFERENCE}, as simulated`,
        style: "dots",
      }),
    );
  const series = [...curves.map((curve) => between(data, curve, from, to)), ...measured].filter(
    ({ x }) => x.length,
  );
  const dots = measured.some(({ x }) => x.length)
    ? " Dots are the growth rates measured at the end of the simulation's linear phase. A large seed leaves them too little time to settle."
    : "";
  const line = lineOf(data);
  const frozen = data.item.certificate.unsteady
    ? " The curves are those of a frozen start. The true one is not steady, so a run need not follow them."
    : "";
  const caption = `Linear theory for a wave exp(${line ? "ik·x" : "ikz"}) in the ex element, near the reference's unstable wavenumbers.${describeCut(data)}${frozen}${dots}`;
  const x = line ? { label: `Wavenumber k along ${vectorText(line, 2)} (1/cm)` } : WAVENUMBER;
  return figureOf({ title: "Growth rate against wavenumber", caption, x, columns: 1 }, [
    { kind: "lines", y: GROWTH, series },
  ]);
}

function farFigure(data: BoxData, curves: Waves[], from: number, to: number): Figure[] {
  const { box } = givenRun(data.item.inputs.problem);
  const nyquist = box && (Math.PI * data.item.certificate.cells) / box.length_cm;
  const markers = nyquist ? [{ x: nyquist, text: "two cells" }] : [];
  const top = largest(
    curves.map((curve) =>
      largest(between(data, { ...curve, k: curve.k.map(Math.abs) }, from, to).y.map(Number)),
    ),
  );
  const panel = (title: string, own: Waves[]): LinePanel => {
    const series = own.map((curve) => between(data, curve, from, to)).filter(({ x }) => x.length);
    return lines(title, { ...GROWTH, domain: [0, top] }, series, markers);
  };
  const caption = `The growth rate of linear theory against a logarithmic k, to show any false instability at short wavelengths.${describeCut(data)}${nyquist ? " The grid holds no wave beyond the dotted line, and damps those near it." : ""}`;
  const line = lineOf(data);
  const x: Axis = { label: `|k|${line ? ` along ${vectorText(line, 2)}` : ""} (1/cm)`, type: "log" };
  return figureOf({ title: "Growth at short wavelengths", caption, x, columns: 2 }, [
    panel("k < 0", curves.map(mirrored)),
    panel("k > 0", curves),
  ]);
}

export function dispersionFigures(data: BoxData): Figure[] {
  const curves = wavesOf(data, "dispersion");
  if (!curves.length) return [];
  const { flavourRatePerCm, totalPotentialPerCm } = buildBoxModel(data.item.inputs.problem);
  const scale = flavourRatePerCm || totalPotentialPerCm;
  const own = curves.filter(({ solver }) => solver === REFERENCE).flatMap((curve) => [...growing(curve)]);
  const near = [Math.min(0, ...own) - 2 * scale, Math.max(0, ...own) + 2 * scale];
  const reach = largest(near.map(Math.abs));
  const furthest = largest(curves.map((curve) => largest(growing(curve).map(Math.abs))));
  // An ill-posed closure grows without end, and would leave the rest unseen.
  const far =
    furthest > reach ? farFigure(data, curves, scale / 10, Math.min(3 * furthest, 1000 * reach)) : [];
  return [...nearFigure(data, curves, near), ...far];
}

export function powerFigure(data: BoxData): Figure[] {
  const tables = data.tablesNamed("power");
  if (!tables.length) return [];
  const times = [...new Set(numbers(tables[0].table, "t_ns"))];
  const panels = [1 / 8, 1 / 2, 1].map((share): LinePanel => {
    const time = times[Math.round(share * (times.length - 1))];
    const series = tables.map(({ solver, table }): Series => {
      const [k, power] = ["k_per_cm", "power"].map((column) =>
        numbers(table, column).filter((_, row) => numbers(table, "t_ns")[row] === time),
      );
      const shown = power.map((value) => value || Number.NaN);
      return data.curve({ label: solver, solver }, k, shown);
    });
    const peak = largest(series.map(({ y }) => largest(y.map(Number))));
    const y: Axis = { label: "|Eₑₓ(k)|²", type: "log", limits: [1e-12 * peak, 1] };
    return lines(`t = ${formatNumber(time, 3)} ns`, y, series);
  });
  const caption =
    "The power spectrum of the neutrinos' off-diagonal Eₑₓ. If the grid resolves a solution, little power is left at the largest |k|.";
  return figureOf(
    { title: "Power spectra", caption: caption + alongBox(data, "k"), x: WAVENUMBER, columns: 3 },
    panels,
  );
}
