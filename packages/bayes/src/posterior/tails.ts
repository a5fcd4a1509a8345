import { scratchColumns } from "@is/core";
import type { TailEvent } from "./learning/tails.js";
import type { NamedPosterior, Quantities } from "./quantities.js";

/** A region of the free space, and the name of the event that it belongs to. */
type Region = TailEvent & { readonly event: string };

/** An event of more branches than this is aimed at only as a whole. */
const MOST_BRANCHES = 8;

/**
 * The regions that may need proposal components of their own (Hesterberg 1988, §4.3.2): each
 * event, and each separate way for it to happen, so that the likeliest does not hide the rest.
 */
export function regionsOf(posterior: NamedPosterior, { events }: Quantities): Region[] {
  const naturalColumns = scratchColumns(posterior.dimension);
  return events.flatMap((event) => {
    const marginColumns = scratchColumns(event.branches);
    const union = (branches: readonly number[]): Region => ({
      event: event.name,
      margin(free, out) {
        const [natural, margins] = [naturalColumns(out.length), marginColumns(out.length)];
        posterior.natural(free, natural);
        event.margins(natural, margins);
        out.fill(Infinity);
        for (const branch of branches)
          for (let i = 0; i < out.length; i++) out[i] = Math.min(out[i], margins[branch][i]);
      },
    });
    const all = Array.from({ length: event.branches }, (_, branch) => branch);
    const ways = all.length > 1 && all.length <= MOST_BRANCHES ? all.map((one) => [one]) : [];
    return [all, ...ways].map(union);
  });
}
