import * as z from "zod";
import { auto } from "./auto.js";
import { crossEntropy } from "./cross-entropy.js";
import { efficient } from "./efficient.js";
import { given } from "./given.js";
import { internal } from "./internal.js";
import { logicFirst } from "./logic.js";
import type { Method } from "./method.js";
import { partition } from "./partition.js";
import { plain } from "./plain.js";
import { tilt } from "./tilt.js";

/** Every proposal method, under the name that its schema gives as `method`. */
const methods = {
  auto: logicFirst(auto),
  plain,
  given,
  "cross-entropy": crossEntropy,
  efficient,
  partition,
  tilt,
  internal,
};

/** The `proposal` field of a problem file. */
export type ProposalSpec = z.output<(typeof methods)[keyof typeof methods]["schema"]>;

const [first, ...rest] = Object.values(methods).map(({ schema }) => schema);
export const proposalSchema: z.ZodType<ProposalSpec> = z.discriminatedUnion("method", [
  first,
  ...rest,
]);

export const methodNamed = (name: ProposalSpec["method"]): Method => methods[name];
