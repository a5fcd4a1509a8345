import { InputError, type Proposal, type Rng } from "@is/core";
import { aliasTable, countUpTo, sumOf } from "@is/math";
import { pieceOf } from "./pieces.js";
import type { End, Partition } from "./types.js";

/** Picks a piece for each draw, and the draw's relative place in that piece. */
type Picker = (rng: Rng, pieces: Int32Array, places: Float64Array) => void;

function sampleTwice(masses: Float64Array): Picker {
  const table = aliasTable(masses);
  return (rng, pieces, places) => {
    table.draw(rng, pieces);
    rng.fillUniform(places);
  };
}

/** Inversion. A guide table (Chen and Asau 1974) makes the search take constant expected time. */
function sampleOnce(masses: Float64Array): Picker {
  let total = 0;
  const ends = masses.map((mass) => (total += mass)).map((sum) => sum / total);
  const guide = Int32Array.from(ends, (_, i) => countUpTo(ends, i / ends.length));
  return (rng, pieces, places) => {
    rng.fillUniform(places);
    for (let i = 0; i < places.length; i++) {
      const u = places[i];
      let piece = guide[Math.floor(u * guide.length)];
      while (ends[piece] <= u) piece++;
      pieces[i] = piece;
      places[i] = (ends[piece] - u) / (ends[piece] - (piece > 0 ? ends[piece - 1] : 0));
    }
  };
}

function isSound(end: End | null, edge: number, side: number): boolean {
  if (end === null) return true;
  return end.kind === "head"
    ? end.power > 0 && Number.isFinite(end.bound + end.power) && side * (end.bound - edge) > 0
    : end.shape >= 0 && end.scale > 0 && Number.isFinite(end.shape + end.scale);
}

function checkPartition({ edges, masses, lower, upper }: Partition, all: Float64Array): void {
  const rises = edges.every((edge, i) => Number.isFinite(edge) && (i === 0 || edge > edges[i - 1]));
  if (!rises || edges.length !== masses.length + 1)
    throw new InputError("Give finite, rising edges, one more than there are masses.", ["edges"]);
  const total = sumOf(all);
  if (!(Math.abs(total - 1) < 1e-9) || all.some((mass) => mass < 0))
    throw new InputError(`Give masses of at least 0 that sum to 1; got ${total}.`, ["masses"]);
  const remedy = "Give a head of positive power outside the edges, or a tail of positive scale.";
  if (!isSound(lower, edges[0], -1)) throw new InputError(remedy, ["lower"]);
  if (!isSound(upper, edges[masses.length], 1)) throw new InputError(remedy, ["upper"]);
}

/** The proposal that a partition describes (Tanadkithirun, table 3.4, steps 5 to 7). */
export function partitionProposal(partition: Partition): Proposal {
  const { lower, upper, scheme } = partition;
  const edges = Float64Array.from(partition.edges);
  const last = edges.length;
  // Piece 0 is the lower end, piece k the cell below edges[k], and piece `last` the upper end.
  const masses = Float64Array.from([lower?.mass ?? 0, ...partition.masses, upper?.mass ?? 0]);
  checkPartition(partition, masses);
  const below = lower && pieceOf(lower, edges[0], -1);
  const above = upper && pieceOf(upper, edges[last - 1], 1);
  const logFactors = masses.map(
    (mass, k) => Math.log(mass) - (k === 0 || k === last ? 0 : Math.log(edges[k] - edges[k - 1])),
  );
  const pick = scheme === "once" ? sampleOnce(masses) : sampleTwice(masses);
  let pieces = new Int32Array(0);

  return {
    dimension: 1,
    normalized: true,
    draw(rng, [x]) {
      if (pieces.length < x.length) pieces = new Int32Array(x.length);
      pick(rng, pieces.subarray(0, x.length), x);
      for (let i = 0; i < x.length; i++) {
        const k = pieces[i];
        if (below && k === 0) x[i] = below.place(x[i]);
        else if (above && k === last) x[i] = above.place(x[i]);
        else {
          const point = edges[k] - x[i] * (edges[k] - edges[k - 1]);
          x[i] = point < edges[k] && point > edges[k - 1] ? point : (edges[k - 1] + edges[k]) / 2;
        }
      }
    },
    addLogDensity([x], sum) {
      for (let i = 0; i < sum.length; i++) {
        const k = countUpTo(edges, x[i]);
        if (Number.isNaN(x[i])) sum[i] = NaN;
        else if (below && k === 0) sum[i] += logFactors[k] + below.logDensity(x[i]);
        else if (above && k === last) sum[i] += logFactors[k] + above.logDensity(x[i]);
        else sum[i] += logFactors[k];
      }
    },
  };
}
