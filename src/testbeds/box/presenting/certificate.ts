// A certificate of the box in one line: what was solved, and what it was checked against.

import { formatNumber, plural, vectorText } from "../../../format.ts";
import { describeReach } from "../../../report/presenter.ts";
import type { BoxCertificate } from "../judging/certificate.ts";

function describeCrossCheck(certificate: BoxCertificate): string[] {
  const { status, cross_check, second_opinion: opinion, unsteady, cells, uniform, groups } = certificate;
  if (opinion) return [`${opinion.agrees ? "confirmed" : "not confirmed"} by ${opinion.label}`];
  // A uniform box may be stable with a crossing, and collisions may need none.
  if (cross_check === "not needed")
    return [uniform || groups ? "nothing grows" : "no crossing, so nothing grows"];
  if (status === "unchecked") return [];
  return [unsteady && cells ? "not cross-checked, as its start is not steady" : "not cross-checked"];
}

const KEPT = { axis: ", keeping the symmetry about it", mirror: ", keeping a mirror plane", none: "" };

function describeGrid({
  angles,
  azimuths,
  cells,
  direction,
  symmetry = "none",
  uniform,
}: BoxCertificate): string[] {
  if (uniform)
    return ["a uniform box", `${plural(angles, "angle")}${azimuths ? ` by ${azimuths} azimuths` : ""}`];
  if (!direction) return [plural(angles, "angle"), plural(cells, "cell")];
  return [
    `${plural(angles, "angle")} by ${azimuths} azimuths`,
    `${plural(cells, "cell")} along ${vectorText(direction)}${KEPT[symmetry]}`,
  ];
}

function describeSolve(certificate: BoxCertificate): string {
  const { status, cells, late_state: late, objection } = certificate;
  if (objection) return objection;
  if (late === null)
    return status === "unconverged"
      ? "no wave was found to evolve"
      : "nothing grows, so the late state is the start";
  const { angles, groups = 1, uniform } = certificate;
  const energies = groups > 1 ? [plural(groups, "group")] : [];
  const grid = [...describeGrid(certificate), ...energies];
  const checked = describeCrossCheck(certificate);
  const lacking = certificate.growth_in_box_per_s === undefined ? [] : ["without the state's fastest wave"];
  if (late) {
    const [from, to, length] = [late.end_ns / 2, late.end_ns, late.length_cm].map((x) => formatNumber(x, 3));
    const covered = certificate.second_opinion ? checked.map((text) => `early growth ${text}`) : checked;
    return [`late state over ${from} to ${to} ns, in ${length} cm`, ...grid, ...lacking, ...covered].join(
      ", ",
    );
  }
  if (!cells)
    return [
      "linear theory alone",
      ...(uniform ? ["a uniform box"] : []),
      certificate.geometry ? "on the sphere" : angles ? plural(angles, "angle") : "on the axis",
      ...energies,
      ...checked,
    ].join(", ");
  const unchecked = status === "unchecked" ? ["no convergence checks, so no error bars"] : [];
  return [...grid, ...lacking, ...unchecked, ...checked, ...describeReach(certificate, "ns")].join(", ");
}

export const describeCertificate = (certificate: BoxCertificate): string =>
  describeSolve(certificate) + (certificate.tests_no_closure ? "; it tests no closure" : "");
