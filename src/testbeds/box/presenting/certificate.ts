// A certificate of the box in one line: what was solved, and what it was checked against.

import { formatNumber, plural, vectorText } from "../../../format.ts";
import { describeReach } from "../../../report/presenter.ts";
import type { BoxCertificate } from "../judging/certificate.ts";

function describeCrossCheck({ status, cross_check, second_opinion: opinion }: BoxCertificate): string[] {
  if (opinion) return [`${opinion.agrees ? "confirmed" : "not confirmed"} by ${opinion.label}`];
  if (cross_check === "not needed") return ["no crossing, so nothing grows"];
  return status === "unchecked" ? [] : ["not cross-checked"];
}

const KEPT = { axis: ", keeping the symmetry about it", mirror: ", keeping a mirror plane", none: "" };

function describeGrid({ angles, azimuths, cells, direction, symmetry = "none" }: BoxCertificate): string[] {
  if (!direction) return [plural(angles, "angle"), plural(cells, "cell")];
  return [
    `${plural(angles, "angle")} by ${azimuths} azimuths`,
    `${plural(cells, "cell")} along ${vectorText(direction)}${KEPT[symmetry]}`,
  ];
}

export function describeCertificate(certificate: BoxCertificate): string {
  const { status, cells, late_state: late, objection } = certificate;
  if (objection) return objection;
  if (late === null)
    return status === "unconverged"
      ? "no wave was found to evolve"
      : "nothing grows, so the late state is the start";
  const grid = describeGrid(certificate);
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
    return ["linear theory alone", certificate.geometry ? "on the sphere" : grid[0], ...checked].join(", ");
  const unchecked = status === "unchecked" ? ["no convergence checks, so no error bars"] : [];
  return [...grid, ...lacking, ...unchecked, ...checked, ...describeReach(certificate, "ns")].join(", ");
}
