// The processor time of the first probability() in a fresh process, once the package has loaded.
import { probability } from "@is/model";

const input = JSON.parse(process.argv[2]);
const began = process.cpuUsage();
const { value, stdError } = probability(input).estimates.probability;
const { user, system } = process.cpuUsage(began);
console.log(JSON.stringify({ label: "is", seconds: (user + system) / 1e6, value, stdError }));
