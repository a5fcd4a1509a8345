import type { Density, Proposal } from "../contracts/density.js";
import { InputError } from "@is/math";
import { mixture } from "./mixture.js";

/** The distribution of some coordinates alone. `columns` rise, and there is at least one. */
export function marginalOf(density: Density, columns: readonly number[]): Proposal {
  if (columns.length === density.dimension && "draw" in density) return density as Proposal;
  const { components, marginal } = density as Partial<Proposal>;
  if (marginal) return marginal(columns);
  if (components)
    return mixture(
      components.map(({ share, proposal }) => ({ share, proposal: marginalOf(proposal, columns) })),
    );
  throw new InputError(
    "Separate weights need the distribution of these inputs alone, which this density does not give. " +
      "Build it from products, mixtures, copulas or multivariate normals or t's, or give logWeight.",
  );
}
