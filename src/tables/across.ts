// Files with one spectrum to a row. Its energies are in the same row, or once in a line above.
import { type Heading, parseHeading } from "./heading.ts";
import { type Answer, advise, KeyNeeded } from "./key-needed.ts";
import { type Row, readColumns, type Table, toRow } from "./rows.ts";

/** Columns, counted from 1, with both ends included. */
interface Span {
  from: number;
  to: number;
}

export interface AcrossKeys {
  time?: number;
  energy?: Span;
  energy_line?: number;
  number?: Span;
  luminosity?: Span;
}

/** So many numbers hardly ascend along every row by chance. */
const FEWEST_ENERGIES = 5;
const SAMPLE_ROWS = 50;

const ascends = (values: number[]): boolean => values.every((value, k) => value > (values[k - 1] ?? -1));

/** The rows, and the lines above them cut as rows are. */
function linesAndRows({ remarks, rows, separator }: Table): Row[] {
  const above = remarks.filter(({ line }) => line < rows[0].line).map((line) => toRow(line, separator));
  return [...above.slice(-SAMPLE_ROWS), ...rows];
}

/** The question for a table that looks as if its spectra ran along its rows. */
export function acrossQuestion(table: Table): KeyNeeded | undefined {
  const { width, rows, shown } = table;
  if (table.hdf5) return undefined;
  const ask = (where: string, energies: AcrossKeys, values: Span, led: boolean): KeyNeeded => {
    const timed = led && !table.numbered && Number.isFinite(rows[rows.length - 1].values[0]);
    const answers = Object.entries({ number: "dN/dE", luminosity: "dL/dE" }).map(
      ([key, label]): Answer => [
        { across: { ...(timed && { time: 1 }), ...energies, [key]: values } },
        `for ${label}`,
      ],
    );
    return new KeyNeeded(
      ["across"],
      `may be needed, in place of columns: ${shown} seems to hold one spectrum to a row, with its energies ${where}${timed ? " and its time first" : ""}. ${advise(...answers)}`,
    );
  };
  const [lead, count] = [width % 2, Math.floor(width / 2)];
  const sample = rows.slice(0, SAMPLE_ROWS);
  const along = (from: number, to: number): Row[] =>
    sample.filter(({ values }) => ascends(values.slice(from, to)));
  if (count >= FEWEST_ENERGIES && along(lead, lead + count).length === sample.length) {
    const energy = { from: lead + 1, to: lead + count };
    return ask(
      `in columns ${energy.from} to ${energy.to}`,
      { energy },
      { from: energy.to + 1, to: width },
      lead > 0,
    );
  }
  // A 0 above a column of times only fills the corner.
  const times = sample.slice(1).map(({ values }) => values[0]);
  const corner = rows[0].values[0] === 0 && times.length > 1 && ascends(times.map((time) => time - times[0]));
  for (const { line, values } of linesAndRows(table).filter((row) => row.line <= rows[0].line))
    for (const skipped of corner ? [1, 0] : [0, 1]) {
      const energies = values.slice(skipped - width);
      const whole = energies.length === width - skipped && energies.length >= FEWEST_ENERGIES;
      if (whole && ascends(energies) && along(skipped, width).length < sample.length)
        return ask(`in line ${line}`, { energy_line: line }, { from: skipped + 1, to: width }, skipped > 0);
    }
  return undefined;
}

/** The same numbers in columns of energy, value and time. Each keeps the line that it came from. */
export function turned(table: Table, across: AcrossKeys): Table {
  const { shown, width, header } = table;
  const { time, energy, energy_line: energyLine, number, luminosity } = across;
  const refuse = (why: string): never => {
    throw new KeyNeeded(["across"], why);
  };
  if (table.hdf5)
    refuse(`is for text, and ${shown} is an HDF5 file. Remove it, and give columns with an index.`);
  const span = number ?? luminosity;
  if (!span || (number && luminosity) || !energy === !energyLine)
    return refuse("needs one of energy and energy_line, and one of number and luminosity.");
  const count = span.to - span.from + 1;
  if (count < 2 || Math.max(span.to, energy?.to ?? 0, time ?? 0) > width)
    refuse(`needs two or more columns, within the ${width} that ${shown} has. Mend from and to.`);
  if (energy && (energy.to - energy.from + 1 !== count || Math.abs(energy.from - span.from) < count))
    refuse("needs as many columns of energy as of values, and none in both. Mend from and to.");
  const shared =
    linesAndRows(table)
      .find(({ line }) => line === energyLine)
      ?.values.slice(-count) ?? [];
  if (energyLine && shared.filter(Number.isFinite).length < count)
    refuse(`takes its energies from line ${energyLine} of ${shown}, which does not end in ${count} numbers.`);

  const columnsOf = ({ from }: Span): number[] => Array.from({ length: count }, (_, k) => from - 1 + k);
  const times = time ? [time - 1] : [];
  const spectra = table.rows.filter(({ line }) => line !== energyLine);
  // Refuses any row whose numbers cannot be trusted.
  readColumns({ ...table, rows: spectra }, [
    ...times,
    ...columnsOf(span),
    ...(energy ? columnsOf(energy) : []),
  ]);
  const rows = spectra.flatMap(({ line, values }) =>
    columnsOf(span).map((column, k) => {
      const own = [
        energy ? values[energy.from - 1 + k] : shared[k],
        values[column],
        ...times.map((t) => values[t]),
      ];
      return { line, values: own, cells: own.map(String) };
    }),
  );
  const heading = (of: string, where: Span | undefined): Heading => ({
    ...parseHeading(""),
    of,
    place: where ? `columns ${where.from} to ${where.to}` : `line ${energyLine}`,
  });
  return {
    ...table,
    width: 2 + times.length,
    header: [
      heading("energy", energy),
      heading(number ? "dN/dE" : "dL/dE", span),
      ...times.map((t) => ({ ...heading("time", undefined), unit: header?.[t].unit })),
    ],
    rows,
    snapshotPerLine: true,
    numbered: false,
    possibleRows: table.possibleRows.filter(({ line }) => line !== energyLine),
    question: undefined,
    accounts: table.accounts.filter(
      (account) => table.accountedLines?.get(account)?.join() !== String(energyLine),
    ),
  };
}
