import type { Certificate } from "../compare/certify.ts";
import { formatNumber, plural } from "../format.ts";

/** What the reference is, and how far it holds. */
export function describeCertificate(certificate: Certificate): string {
  const { status, facets, method, angles, energies, second_opinion, pointwise_to_km } = certificate;
  const multipole = method === "multipole";
  const parts = [multipole ? `multipole method, ${plural(angles, "moment")}` : plural(angles, "angle")];
  if (energies !== undefined && energies > 1) parts.push(`${energies} energies`);
  if (status === "unchecked") parts.push("no ladder, so no error bars");
  if (second_opinion && !multipole)
    parts.push(`${second_opinion.agrees ? "confirmed" : "not confirmed"} by ${second_opinion.label}`);
  if (status !== "converged" && facets.onset === "converged") parts.push("onset converged");
  if (pointwise_to_km !== null)
    parts.push(`point by point only up to ${formatNumber(pointwise_to_km, 3)} km`);
  return parts.join(", ");
}
