// P(sum of 10 standard normals > 13) with each mean shifted by 1.3, as a jStat loop on seedrandom.
// The weight is reduced by hand to a function of the sum, and worked out only for hits.
import jStat from "jstat";
import seedrandom from "seedrandom";

const [DIMENSION, SHIFT, THRESHOLD] = [10, 1.3, 13];

const count = Number(process.argv[2]);
jStat.setRandom(seedrandom("1"));
let total = 0;
let squares = 0;

const began = performance.now();
for (let i = 0; i < count; i++) {
  let sum = 0;
  for (let j = 0; j < DIMENSION; j++) sum += jStat.normal.sample(SHIFT, 1);
  if (sum <= THRESHOLD) continue;
  const weight = Math.exp((DIMENSION * SHIFT ** 2) / 2 - SHIFT * sum);
  total += weight;
  squares += weight ** 2;
}
const seconds = (performance.now() - began) / 1000;

const value = total / count;
const stdError = Math.sqrt((squares / count - value ** 2) / (count - 1));
console.log(JSON.stringify({ label: "jStat on seedrandom", seconds, value, stdError }));
