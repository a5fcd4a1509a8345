// The job of shifted-sum.py for standard normal inputs, as a jStat loop on seedrandom.
// The weight is reduced by hand to a function of the sum, and worked out only for hits.
import jStat from "jstat";
import seedrandom from "seedrandom";

const count = Number(process.argv[2]);
const { inputs, proposal, threshold } = JSON.parse(process.argv[3]);
const shift = proposal.mean;
jStat.setRandom(seedrandom("1"));
let total = 0;
let squares = 0;

const began = performance.now();
for (let i = 0; i < count; i++) {
  let sum = 0;
  for (let j = 0; j < inputs; j++) sum += jStat.normal.sample(shift, 1);
  if (sum <= threshold) continue;
  const weight = Math.exp((inputs * shift ** 2) / 2 - shift * sum);
  total += weight;
  squares += weight ** 2;
}
const seconds = (performance.now() - began) / 1000;

const value = total / count;
const stdError = Math.sqrt((squares / count - value ** 2) / (count - 1));
console.log(JSON.stringify({ label: "jStat on seedrandom", seconds, value, stdError }));
