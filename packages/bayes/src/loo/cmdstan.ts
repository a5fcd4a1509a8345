import { InputError, type Table } from "@is/core";

/** A setting from the comments that head a Stan file, as in `# thin = 1 (Default)`. */
function setting(table: Table, name: string): string | undefined {
  const pattern = new RegExp(String.raw`^${name}\s*=\s*(\S+)`);
  return table.comments.map(({ text }) => pattern.exec(text)?.[1]).find(Boolean);
}

export const isFromStan = (table: Table): boolean =>
  table.names.includes("lp__") || setting(table, "stan_version_major") !== undefined;

function warmUpRows(table: Table): number {
  const end = table.comments.find(({ text }) => text.startsWith("Adaptation terminated"));
  if (end) return end.beforeRow;
  const isSaved = /^(?:1|true)$/i.test(setting(table, "save_warmup") ?? "");
  if (!isSaved || setting(table, "algorithm") === "fixed_param") return 0;
  const iterations = Number(setting(table, "(?:num_)?warmup"));
  const rows = Math.ceil(iterations / Number(setting(table, "thin") ?? 1));
  if (Number.isInteger(rows) && rows >= 0) return rows;
  throw new InputError(
    `${table.source} has saved warm-up, but does not say how much. Restore its num_warmup and thin.`,
  );
}

const fileName = (path: string): string => path.replace(/.*[/\\]/, "");

/**
 * The file of the fit that the method generate_quantities read. It writes a row for each row there,
 * warm-up included, and copies neither the fit's settings nor its marker.
 */
function fitNameOf(table: Table): string | undefined {
  if (setting(table, "method") !== "generate_quantities") return undefined;
  const line = table.comments.find(({ text }) => /^fitted_params\s*=/.test(text))?.text ?? "";
  return fileName(line.replace(/^[^=]*=/, "").trim());
}

/** The one of `tables` that a table of generated quantities was made from. */
export function fitOf(table: Table, tables: readonly Table[]): Table | undefined {
  const name = fitNameOf(table);
  const fits = tables.filter((other) => other !== table && fileName(other.source) === name);
  if (fits.length !== 1) return undefined;
  const [fit] = fits;
  if (fit.rowCount === table.rowCount || fit.rowCount - warmUpRows(fit) === table.rowCount)
    return fit;
  throw new InputError(
    `${table.source} has ${table.rowCount} rows, but its fit ${fit.source} has ${fit.rowCount}. ` +
      "Generate the quantities again.",
  );
}

/** Whether a table may begin with warm-up that nothing in it marks. */
export const hidesWarmUp = (table: Table): boolean =>
  fitNameOf(table) !== undefined && setting(table, "save_warmup") === undefined;

/** How many draws the header promises after warm-up, if it says. */
export function promisedDraws(table: Table): number | undefined {
  const draws = Number(setting(table, "num_samples")) / Number(setting(table, "thin") ?? 1);
  return Number.isFinite(draws) ? Math.ceil(draws) : undefined;
}

/** The index of the first row after any saved warm-up. `fit` is the table that `fitOf` found. */
export function firstDraw(table: Table, fit?: Table): number {
  if (fit) return firstDraw(fit) - (fit.rowCount - table.rowCount);
  const method = setting(table, "method") ?? "";
  if (["optimize", "variational", "pathfinder", "laplace"].includes(method))
    throw new InputError(
      `${table.source} comes from Stan's method ${method}, whose rows are not draws from the ` +
        "posterior itself. Use the method sample.",
    );
  const first = warmUpRows(table);
  if (first < table.rowCount) return first;
  throw new InputError(`${table.source} has only warm-up rows. Let the sampler finish.`);
}
