import { createRng } from "@is/math";
import { Dice, type Rarities } from "./dice.js";
import { bounded } from "./families/bounded.js";
import { curved } from "./families/curved.js";
import { discrete } from "./families/discrete.js";
import { heavy } from "./families/heavy.js";
import { means } from "./families/means.js";
import { modes } from "./families/modes.js";
import { bootstrap, finance, reliability } from "./families/plugins.js";
import { posteriors } from "./families/posteriors.js";
import { products } from "./families/products.js";
import { quantiles } from "./families/quantiles.js";
import { smooth } from "./families/smooth.js";
import { switches } from "./families/switches.js";
import { systems } from "./families/systems.js";
import { walks } from "./families/walks.js";
import type { Families, Family, Posed } from "./family.js";

const GROUPS: Readonly<Record<string, Families>> = {
  smooth,
  curved,
  systems,
  modes,
  heavy,
  bounded,
  products,
  walks,
  switches,
  discrete,
  means,
  quantiles,
  posteriors,
  finance,
  reliability,
  bootstrap,
};

const BY_NAME = new Map<string, Family>(
  Object.entries(GROUPS).flatMap(([group, families]) =>
    Object.entries(families).map(([name, pose]) => [`${group}/${name}`, pose] as const),
  ),
);

/** Every family's name, such as `systems/series`. Its group comes before the slash. */
export const FAMILIES: readonly string[] = [...BY_NAME.keys()];

export const groupOf = (family: string): string => family.split("/")[0];

/** All that is needed to make a problem again. */
export interface Origin {
  readonly seed: string;
  readonly family: string;
  readonly index: number;
}

export interface Generated extends Origin, Posed {}

const RARITIES: Rarities = [1e-14, 1e-2];

/** Makes one problem, which does not depend on what others are made. */
export function generate({ seed, family, index }: Origin, rarities = RARITIES): Generated {
  const pose = BY_NAME.get(family);
  if (!pose) throw new RangeError(`There is no family "${family}". FAMILIES lists them.`);
  const dice = new Dice(createRng(seed).fork(family).fork(index), rarities);
  return { seed, family, index, ...pose(dice) };
}
