import { InputError, scratchColumns } from "@is/math";
import type { Component, Proposal } from "../contracts/density.js";
import { logSum } from "./log-sum.js";

function check(parts: readonly Component[]): void {
  for (const [k, { share, proposal }] of parts.entries()) {
    if (!(share >= 0 && share < Infinity))
      throw new InputError(`A share must be a finite number, at least 0; got ${share}.`, [
        k,
        "share",
      ]);
    if (!proposal.normalized)
      throw new InputError("A mixture's parts must be normalised, and able to draw.", [
        k,
        "proposal",
      ]);
    if (proposal.dimension !== parts[0].proposal.dimension)
      throw new InputError(
        `This part has ${proposal.dimension} dimensions and the first has ` +
          `${parts[0].proposal.dimension}. Give them all the same.`,
        [k, "proposal"],
      );
  }
  if (!parts.some(({ share }) => share > 0))
    throw new InputError("A mixture needs a part whose share is above 0.");
}

/** A mixture, with shares rescaled to sum to 1. Estimates give each part exactly its share of draws. */
export function mixture<Part extends Proposal>(
  parts: readonly { readonly share: number; readonly proposal: Part }[],
): Proposal & Pick<Part, "dimension"> {
  check(parts);
  const total = parts.reduce((sum, { share }) => sum + share, 0);
  const present = parts.filter(({ share }) => share > 0);
  if (present.length === 1) return present[0].proposal;
  const components = present.flatMap(({ share, proposal }) =>
    (proposal.components ?? [{ share: 1, proposal }]).map((inner) => ({
      share: (share / total) * inner.share,
      proposal: inner.proposal,
    })),
  );
  const { dimension } = parts[0].proposal;
  const sumTerms = logSum(components.length);
  const scratch = scratchColumns(1);
  const drawn = scratchColumns(dimension);
  return {
    dimension,
    normalized: true,
    components,
    addLogDensity(points, sum) {
      const [logDensity] = scratch(sum.length);
      sumTerms(logDensity, (k, column) => {
        components[k].proposal.addLogDensity(points, column.fill(Math.log(components[k].share)));
      });
      for (let i = 0; i < sum.length; i++) sum[i] += logDensity[i];
    },
    draw(rng, points) {
      const [uniforms] = scratch(points[0].length);
      rng.fillUniform(uniforms);
      const rows = components.map((): number[] => []);
      for (const [i, uniform] of uniforms.entries()) {
        let [k, left] = [0, uniform];
        while (k < components.length - 1 && (left -= components[k].share) > 0) k++;
        rows[k].push(i);
      }
      for (const [k, { proposal }] of components.entries()) {
        if (rows[k].length === 0) continue;
        const columns = drawn(rows[k].length);
        proposal.draw(rng, columns);
        for (const [j, column] of columns.entries())
          for (let i = 0; i < column.length; i++) points[j][rows[k][i]] = column[i];
      }
    },
  };
}

/** Mixes in a share of the target, which bounds every weight by 1/share (Hesterberg 1988, §6.1). */
export function defensive<Part extends Proposal>(
  proposal: Part,
  target: Part,
  share = 0.1,
): Proposal & Pick<Part, "dimension"> {
  if (!(share >= 0 && share <= 1))
    throw new InputError(`The defensive share must be from 0 to 1; got ${share}.`, ["defensive"]);
  return mixture([
    { share: 1 - share, proposal },
    { share, proposal: target },
  ]);
}
