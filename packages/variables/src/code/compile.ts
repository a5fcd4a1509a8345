import {
  compileEvent,
  compileFormulas,
  type CompiledEvent,
  type CompiledFormulas,
  type Source,
} from "@is/formula";
import type { CodeScope } from "./link.js";

/** The part of `cost` that is the user's code, if any is run. */
interface CodeCost {
  readonly codeCost?: number;
}

/** Formulas of the variables alone, which first run the code that they need. */
export function formulasIn(
  sources: readonly Source[],
  scope: CodeScope,
): CompiledFormulas & CodeCost {
  const compiled = compileFormulas(sources, scope);
  const calls = scope.calls?.(compiled.formulas.flatMap(({ columns }) => columns));
  if (!calls) return compiled;
  return {
    ...compiled,
    cost: compiled.cost + calls.cost,
    codeCost: calls.cost,
    evaluate: (points, out) => compiled.evaluate(calls.extend(points), out),
  };
}

/** The same for an event. */
export function eventIn(source: Source, scope: CodeScope): CompiledEvent & CodeCost {
  const event = compileEvent(source, scope);
  const calls = scope.calls?.(event.columns);
  if (!calls) return event;
  return {
    ...event,
    cost: event.cost + calls.cost,
    codeCost: calls.cost,
    indicator: (points, out) => event.indicator(calls.extend(points), out),
    margins: (points, out) => event.margins(calls.extend(points), out),
  };
}
