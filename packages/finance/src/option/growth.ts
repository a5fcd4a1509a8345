import { InputError } from "@is/core";

const LARGEST_GROWTH = 50;

/** Refuses rates under which forward prices or discounts could leave the range of a double. */
export function checkGrowth(market: Record<"rate" | "dividend" | "maturity", number>): void {
  for (const field of ["rate", "dividend"] as const)
    if (Math.abs(market[field] * market.maturity) > LARGEST_GROWTH)
      throw new InputError(
        `${field} × maturity must be within ±${LARGEST_GROWTH}; got ${market[field]} × ` +
          `${market.maturity}. Give a fraction a year (0.05 for 5%) and the maturity in years.`,
        [field],
      );
}
