// Compiles a package's assembly/ to WebAssembly and embeds it in a module, so that no file is loaded.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

let binary;
// Each instance is given a new memory, so the binary can leave out the zeros of its tables.
const flags =
  "-O3 --enable simd --runtime stub --noAssert --use abort= " +
  "--importMemory --zeroFilledMemory --initialMemory 4";
const { error } = await asc.main(["assembly/index.ts", "-o", "kernels.wasm", ...flags.split(" ")], {
  stderr: process.stderr,
  writeFile(name, contents) {
    if (name.endsWith(".wasm")) binary = contents;
  },
});
if (error) throw error;

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/kernels.ts",
  `declare const atob: (base64: string) => string;
function decode(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
export const kernelBytes: Uint8Array = /* @__PURE__ */ decode("${Buffer.from(binary).toString("base64")}");
`,
);
