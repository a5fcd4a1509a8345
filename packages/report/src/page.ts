import type { Chart, Result } from "@is/core";
import { answer } from "./answer.js";
import { figure } from "./figure.js";
import { markup, type Markup } from "./html.js";
import { STYLE } from "./style.js";
import { formatCount, formatSeconds } from "./wording.js";

export interface ReportOptions {
  /** Charts of the run itself, from `recordRun`. They come before the problem's own. */
  readonly charts?: readonly Chart[];
  /** What reproduces the result, each shown as text. */
  readonly input?: string;
  readonly command?: string;
  readonly version?: string;
}

/** The browser itself then refuses any script or request. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

const gallery = (heading: string, charts: readonly Chart[] = []): Markup | false =>
  charts.length > 0 && markup`<h2>${heading}</h2><div class="charts">${charts.map(figure)}</div>`;

function provenance(result: Result, { input, command, version }: ReportOptions): Markup {
  const { ess, paretoK } = result.diagnostics;
  const facts = Object.entries({
    Method: result.method,
    Evaluations: result.evaluations > 0 && formatCount(result.evaluations),
    "Effective sample size": ess !== null && formatCount(ess),
    "Pareto k of the weights": paretoK?.toFixed(2),
    Time: formatSeconds(result.seconds),
    Seed: result.seed,
    Version: version,
  }).map(([name, text]) => text && markup`<dt>${name}</dt><dd>${text}</dd>`);
  return markup`<h2>To reproduce it</h2><dl>${facts}</dl>
${[command, input].map((text) => text && markup`<pre>${text}</pre>`)}`;
}

/** A result as one HTML page, with no script and nothing to fetch. */
export function renderReport(result: Result, options: ReportOptions = {}): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>${result.problem}: report</title><style>${STYLE}</style></head>
<body><main><h1>${result.problem}</h1>
${answer(result)}
${gallery("How the run went", options.charts)}
${gallery("The problem in pictures", result.charts?.())}
${provenance(result, options)}
</main></body></html>
`.source;
}
