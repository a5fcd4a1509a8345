// The entry of the process that measures one case.
import { InputError } from "@is/core";
import { loadPlugins, loadProblem, type PluginModule } from "@is/runner";
import { measure, type Measurement } from "./measure.js";

export interface CaseOrder {
  readonly plugin: PluginModule;
  /** The case's place in the plugin's list. */
  readonly index: number;
  readonly seed: string;
}

export type CaseReply = Omit<Measurement, "name"> | { readonly failure: string };

async function replyTo({ plugin, index, seed }: CaseOrder): Promise<CaseReply> {
  try {
    const [loaded] = await loadPlugins([plugin]);
    const known = loaded.cases?.()[index];
    if (!known) throw new InputError("`cases` must give the same list each time.");
    return measure(await loadProblem([plugin], String(known.problem)), known, seed);
  } catch (error) {
    const place = error instanceof InputError ? error.path.join(".") : "";
    const text = error instanceof Error ? error.message : String(error);
    return { failure: place ? `${place}: ${text}` : text };
  }
}

// A plugin may have left a timer or a handle open.
process.send?.(await replyTo(JSON.parse(process.argv[2]) as CaseOrder), () => process.exit());
