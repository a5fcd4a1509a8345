import { QUICK } from "../effort.js";
import type { Suite } from "../figure.js";
import { runIs } from "../measure.js";

/** The command has no shorter setting, so a quick run takes one plugin. */
const PLUGINS = QUICK ? ["sequential"] : [];

export default {
  title: "The cases that the plugins declare, as `is bench` prints them (one run each)",
  *measure() {
    const table = runIs(["bench", ...PLUGINS]).stdout;
    yield* table.trimEnd().split("\n");
  },
} satisfies Suite;
