// Compiles a package's assembly/ to WebAssembly and embeds it in a module, so that no file is loaded.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

let binary;
const flags =
  "-O3 --enable simd --runtime stub --noAssert --importMemory --initialMemory 4 --use abort=";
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
  `export const kernelBytes: Uint8Array = new Uint8Array([${binary.join(",")}]);\n`,
);
