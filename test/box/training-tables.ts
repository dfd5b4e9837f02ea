/** A stable state and a deep crossing, with fluxes along z. */
export const HEADER = "id,n_nue,f_nue,n_nuebar,f_nuebar,n_nux,f_nux";
export const DISK = "2e33,0.1,1e33,0.15,0.5e33,0.3";
export const FUNNEL = "1.4e33,0.1,1.5e33,0.45,0.6e33,0.5";
export const CELLS = `${HEADER}\ndisk,${DISK}\nfunnel,${FUNNEL}\n`;

/** One run in place of six. */
export const UNCERTIFIED = { reference: { certify: false } };

/** A table's rows as objects. */
export const rowsOf = ({ columns }) =>
  columns.id.map((_, i) => Object.fromEntries(Object.entries(columns).map(([name, all]) => [name, all[i]])));
