// A plugin for the runner's tests. Worker threads import it too, so it is plain JavaScript.
import { getEnvironmentData, isMainThread } from "node:worker_threads";
import { InputError } from "@is/core";

const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** Workers count their batches in the plan's `slot` of the test's shared memory. */
const sampler = ({ slot, mainPauseMs = 0, fault }) => ({
  outputs: [{ name: "x" }],
  normalization: "normalized",
  sample(rng, { logWeights, outputs }) {
    if (isMainThread) pause(mainPauseMs);
    else Atomics.add(getEnvironmentData("visits"), slot, 1);
    rng.fillNormal(outputs[0]);
    outputs[0].forEach((x, i) => (logWeights[0][i] = x - 0.5));
    if (fault === "input" || (fault === "worker-input" && !isMainThread)) {
      // A worker fails late, after the main thread has failed on a later chunk.
      if (!isMainThread) pause(20);
      throw new InputError(`The first draw is ${outputs[0][0]}.`, ["outputs", "x", 0]);
    }
    if (fault === "worker-bug" && !isMainThread) throw new TypeError("a bug in the sampler");
  },
});

export const probe = { name: "probe", problems: [{ name: "probe/normal", sampler }] };
