export interface ChartAxis {
  readonly label: string;
  /** Values that are not above 0 are left out of a logarithmic axis. */
  readonly log?: boolean;
}

/** Points, joined or not, with optional error bars or a band from `low` to `high`. */
export interface Curve {
  readonly kind: "line" | "points";
  readonly label?: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly low?: readonly number[];
  readonly high?: readonly number[];
}

/** A histogram, with one more edge than heights. */
export interface Histogram {
  readonly kind: "histogram";
  readonly label?: string;
  readonly edges: readonly number[];
  readonly heights: readonly number[];
}

/** Horizontal bars, one for each name. The x axis measures them. */
export interface Bars {
  readonly kind: "bars";
  readonly names: readonly string[];
  readonly values: readonly number[];
}

/** A marked value on one axis, such as a threshold. */
export interface Rule {
  readonly kind: "rule";
  readonly label?: string;
  readonly axis: "x" | "y";
  readonly at: number;
}

/** A picture as plain data. A report draws it, so a plugin needs no plotting library. */
export interface Chart {
  readonly title: string;
  /** What to look for, in a sentence or two. */
  readonly caption?: string;
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  readonly layers: readonly (Curve | Histogram | Bars | Rule)[];
}
