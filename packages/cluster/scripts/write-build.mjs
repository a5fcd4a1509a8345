// Writes a digest of every package's sources, by which runs and workers tell builds apart. It is of
// the sources so that the bundled command and the libraries of one build agree.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const paths = readdirSync("..")
  .flatMap((name) => [`../${name}/src`, `../${name}/assembly`])
  .filter((folder) => existsSync(folder))
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
  )
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts") && !/\.test\.ts$|\/generated\//.test(path))
  .sort();

const hash = createHash("sha256");
for (const path of paths)
  hash.update(`${path}\0${readFileSync(path, "utf8").replaceAll("\r", "")}\0`);

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/build.ts",
  `export const BUILD: string = "${hash.digest("hex").slice(0, 12)}";\n`,
);
