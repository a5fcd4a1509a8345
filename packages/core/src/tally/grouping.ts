import { InputError } from "@is/math";

/** A label for each draw. Draws with equal labels belong together. */
export type Labels = ArrayLike<number | string>;

const MOST_GROUPS = { stratum: 10_000, block: 100_000 };

/** How given draws fall into batches: one for each block, or else for each stratum. */
export interface Grouping {
  readonly batches: readonly { readonly size: number; readonly stratum: number }[];
  /** Where each draw goes, so that a batch's draws are adjacent. Absent if none moves. */
  readonly places?: Uint32Array;
  readonly strata?: readonly number[];
  readonly blockSize?: number;
}

interface Group {
  readonly stratum: number;
  readonly firstRow: number;
  size: number;
}

/** Numbers the labels in order of appearance. A label counts afresh in each of `strata`. */
function gather(labels: Labels, field: "stratum" | "block", size: number, strata?: Uint32Array) {
  if (labels.length !== size)
    throw new InputError(
      `There are ${labels.length} labels and ${size} weights. Give one of each for every draw.`,
      [field],
    );
  const known: Map<number | string, number>[] = [];
  const groups: Group[] = [];
  const ids = new Uint32Array(size);
  for (let row = 0; row < size; row++) {
    const label = labels[row];
    const outer = strata?.[row] ?? 0;
    let id = (known[outer] ??= new Map()).get(label);
    if (id === undefined) {
      if (typeof label === "string" ? label === "" : !Number.isFinite(label))
        throw new InputError(`The ${field} is missing. Give every draw a number or a name.`, [
          field,
          row,
        ]);
      id = groups.length;
      if (id === MOST_GROUPS[field])
        throw new InputError(`The ${field} may take at most ${id} values. Merge some.`, [
          field,
          row,
        ]);
      known[outer].set(label, id);
      groups.push({ stratum: field === "stratum" ? id : outer, firstRow: row, size: 0 });
    }
    ids[row] = id;
    groups[id].size++;
  }
  return { groups, ids };
}

function placesOf(groups: readonly Group[], ids: Uint32Array): Uint32Array | undefined {
  let end = 0;
  const next = groups.map(({ size }) => (end += size) - size);
  const places = ids.map((id) => next[id]++);
  return places.some((place, row) => place !== row) ? places : undefined;
}

/** Groups `size` draws by their labels. A stratum's share is its share of the draws. */
export function groupDraws(size: number, stratum?: Labels, block?: Labels): Grouping {
  const strata = stratum && gather(stratum, "stratum", size);
  const blocks = block && gather(block, "block", size, strata?.ids);
  const finest = blocks ?? strata;
  if (!finest) return { batches: [{ size, stratum: 0 }] };

  const blockSize = blocks?.groups[0].size;
  const odd = blocks?.groups.find((group) => group.size !== blockSize);
  if (odd)
    throw new InputError(
      `The block that begins here has ${odd.size} draws, and the first has ${blockSize}. Give blocks of one size.`,
      ["block", odd.firstRow],
    );
  const lone = (strata?.groups ?? [{ size, firstRow: 0 }]).find(
    (group) => group.size === (blockSize ?? 1),
  );
  if (lone)
    throw new InputError(
      `${strata ? "This stratum has" : "There is"} only one ${blocks ? "block" : "draw"}, and an error bar needs two. ` +
        (strata ? "Merge it with another stratum." : "Give independent replicates."),
      [strata ? "stratum" : "block", lone.firstRow],
    );
  return {
    batches: finest.groups,
    places: placesOf(finest.groups, finest.ids),
    strata: strata?.groups.map((group) => group.size / size),
    blockSize,
  };
}
