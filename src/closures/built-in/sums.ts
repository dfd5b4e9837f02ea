import type { MatrixField, Partner, Totals } from "../api.ts";

type Field<Flux> = { E: MatrixField; F: Flux } & Partial<
  Partner<MatrixField, Flux> & Totals<MatrixField, Flux>
>;

/** The sums over the groups. A closure that calls a built-in's rule may pass on the partner alone, which is one group. */
export function sumsOf<Flux>({ E, F, partnerE, partnerF, ...sums }: Field<Flux>): Totals<MatrixField, Flux> {
  const { totalE = E, totalF = F, partnerTotalE = partnerE, partnerTotalF = partnerF } = sums;
  return {
    totalE,
    totalF,
    partnerTotalE: partnerTotalE as MatrixField,
    partnerTotalF: partnerTotalF as Flux,
  };
}
