// What the page's script draws. The report holds these as compressed JSON.

/** The significant digits that a figure keeps of the stored numbers. */
export const DIGITS = { coordinate: 7, value: 6, uncertainty: 3, map: 3 } as const;

export interface Axis {
  /** On the vertical axis, `_{...}` is a subscript. */
  label: string;
  type?: "linear" | "log" | "utc";
  /** The range to show if the data stay inside it. */
  domain?: [number, number];
  /** The range beyond which the data are cut off. */
  limits?: [number, number];
  /** The range that the quantity cannot leave, and so its band does not. */
  possible?: [number, number];
  /** Where the usual ones would not do, as for angles. */
  ticks?: number[];
}

export interface Series {
  label: string;
  /** Gives the colour, and the toggle that hides it. */
  solver?: string;
  /** The colour of a series that belongs to no solver. */
  colour?: string;
  style?: "dashed" | "dotted" | "dots" | "points";
  x: number[];
  y: (number | null)[];
  /** The stored uncertainty at each point. */
  error?: (number | null)[];
  /** Half the width of the band to draw, where that is wider than `error`. It is never given as a number. */
  band?: (number | null)[];
  /** How many points the run folder has, if that is more than are here. */
  stored?: number;
  /** The case that each point is of. */
  names?: string[];
  /** A line that only guides the eye. It is drawn, but is in no tooltip or CSV. */
  guide?: boolean;
}

/** A vertical line. */
export interface Marker {
  x: number;
  solver?: string;
  text?: string;
}

export interface LinePanel {
  kind: "lines";
  title?: string;
  y: Axis;
  /** A difference panel, drawn lower and about zero. */
  short?: boolean;
  series: Series[];
  markers?: Marker[];
  /** The case that each point is of, where all the series have a point for each. */
  names?: string[];
}

export interface ColourScale {
  label: string;
  scheme: "viridis" | "magma" | "BuRd";
  /** `signed` gives each side of 0 half the colours, however small its range, and draws the line between them. */
  type?: "log" | "signed";
  domain: [number, number];
  /** The name of a value of exactly 0, which is then grey, so that the faintest other value shows. */
  zero?: string;
}

/** A point on a map. Its label goes in the key. */
export interface Spot {
  x: number;
  y: number;
  symbol: "cross" | "circle" | "triangle" | "diamond" | "square";
  label: string;
}

export interface MapPanel {
  kind: "map";
  title: string;
  solver?: string;
  y: Axis;
  /** The centres of cells that are even along their axes. */
  xs: number[];
  ys: number[];
  /** The value at xs[i] and ys[j] has the index i * ys.length + j. */
  values: (number | null)[];
  /** How many cells the run folder has. */
  stored: number;
  colour: ColourScale;
  /** The frame's height over its width, where the shape matters. */
  aspect?: number;
  spots?: Spot[];
}

export type Panel = LinePanel | MapPanel;

export interface Figure {
  title: string;
  caption: string;
  /** The case that it shows, or else the run. A saved figure carries it. */
  subject?: string;
  x: Axis;
  /** Figures with the same key zoom together. */
  zoom?: string;
  columns: number;
  /** A figure with several views gets a menu. */
  views: { label: string; panels: Panel[] }[];
}

export interface PageData {
  /** By solver. `currentColor` is the page's ink. */
  colours: Record<string, string>;
  figures: Figure[];
}
