// The few globals that core needs beyond ECMAScript. Node and browsers both have them; declaring
// only these keeps the compiler refusing every API that one of the two lacks.
declare const performance: { now(): number };
declare function setTimeout(callback: () => void): unknown;
declare const crypto: { getRandomValues(array: Uint32Array): Uint32Array };
