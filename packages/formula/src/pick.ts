import type { Operation } from "./operation.js";

/** The element, among the other arguments, that the first one numbers from 1. */
export const pick: Operation = {
  cost: 2,
  run(out, args) {
    const [index] = args;
    for (let i = 0; i < out.length; i++) out[i] = args[index[i]][i];
  },
};
