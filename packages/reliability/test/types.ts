// Compiled, never run: what the compiler accepts and refuses of each call.
import type { Result } from "@is/core";
import {
  availability,
  bitError,
  fuelInventory,
  noise,
  shielding,
  structure,
} from "../src/index.js";

const system = availability({ components: 2, required: 1, failureRate: 1, repairRate: 1 });
const link = bitError({ modulation: "bpsk", ebN0Db: 5, code: "golay-24-12" });
const winter = fuelInventory();
const awaitedWinter = await fuelInventory.async();
const circuit = noise({ coefficients: [1], threshold: 3 });
const shield = shielding({ absorption: 0.5, depth: 1 });
const beam = await structure.async({
  variables: { x: { dist: "normal", mean: 0, sd: 1 } },
  define: { load: async ({ x }) => 2 * x },
  modes: { bending: ({ x }) => 3 - x, shear: "load > 7" },
});
declare const anyName: string;

export const results: Result[] = [system, link, winter, awaitedWinter, circuit, shield, beam];

export const accepted: (number | null | undefined)[] = [
  system.estimates.mttf.value,
  system.details.regenerationState[0],
  link.estimates["ber@-2.5"].value,
  link.details.transmissions[0],
  winter.estimates["outage>300"].value,
  winter.estimates["gasInventory@jan"].value,
  winter.estimates["totalCost@600"].value,
  winter.estimates.inventoryCost.value,
  winter.details.curve[0],
  circuit.estimates.probability.value,
  circuit.details.scale,
  shield.estimates.probability.value,
  shield.estimates.uncollided.value,
  shield.details.tilt,
  shield.details.figureOfMerit?.transmission,
  beam.estimates["probability@bending"].value,
  beam.estimates["d(probability)/d(x.mean)"].value,
  beam.estimates[anyName].value,
  beam.details.designPoints[0].values.x,
];

export const refused = [
  // @ts-expect-error
  system.estimates.availability.value,
  // @ts-expect-error
  link.estimates.ber.value,
  // @ts-expect-error
  winter.estimates["gasInventory@july"].value,
  // @ts-expect-error
  circuit.estimates.probabilty.value,
  // @ts-expect-error
  shield.estimates.escape.value,
  // @ts-expect-error
  beam.estimates.betta.value,
  // @ts-expect-error
  fuelInventory({ oil: "much" }),
];
