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

/** The index of the first row after any saved warm-up. */
export function firstDraw(table: Table): number {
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
