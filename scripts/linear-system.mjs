/** Solves normal equations, which need no pivoting. Each row has its right side at its end, and is overwritten. */
export function solve(rows) {
  for (const [i, pivot] of rows.entries())
    for (const row of rows) {
      const by = row === pivot ? 0 : row[i] / pivot[i];
      for (let j = i; j < row.length; j++) row[j] -= by * pivot[j];
    }
  return rows.map((row, i) => row.at(-1) / row[i]);
}
