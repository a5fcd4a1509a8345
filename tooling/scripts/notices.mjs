// Writes the licence notices of the libraries in a bundle, from esbuild's list of its inputs.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILE = "THIRD-PARTY-NOTICES.txt";
const HEADING = "The files in this folder hold code from these libraries, under these terms.";
const RULE = `\n\n${"=".repeat(100)}\n`;

const LIBRARY_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const BUILT_FOLDER = /^.*\/dist(?=\/)/;

const read = (...path) => readFileSync(join(...path), "utf8").trim();

export function termsOf(folder) {
  const files = readdirSync(folder).sort();
  const own = files.filter((file) => /^(licen[cs]e|copying|notice)\b/i.test(file));
  if (own.length > 0) return own.map((file) => read(folder, file)).join("\n\n");
  // Some libraries end their README with the licence.
  const readme = files.find((file) => /^readme/i.test(file));
  const [terms] = (readme && /^Copyright[^]*Permission[^]*/m.exec(read(folder, readme))) || [];
  if (terms) return terms;
  throw new Error(`${folder} holds no licence text, so it cannot be bundled.`);
}

/** An input is a library's file, or ours. Ours may embed libraries, with notices in its dist/. */
function noticesOf(source) {
  if (LIBRARY_FOLDER.test(source)) {
    const { name, version } = JSON.parse(read(source, "package.json"));
    return [`${name} ${version}\n\n${termsOf(source)}`];
  }
  return existsSync(join(source, FILE)) ? read(source, FILE).split(RULE).slice(1) : [];
}

/**
 * Writes into `folder` the notices for these results of `build({ metafile: true })`, and for the
 * folders of any `others`: libraries whose code comes in by another way.
 */
export function writeNotices(folder, results, others = []) {
  const inputs = results
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0);
  const sources = new Set(
    inputs.flatMap(([path]) => (LIBRARY_FOLDER.exec(path) ?? BUILT_FOLDER.exec(path))?.[0] ?? []),
  );
  const notices = new Set([...sources, ...others].flatMap(noticesOf));
  writeFileSync(join(folder, FILE), `${[HEADING, ...[...notices].sort()].join(RULE)}\n`);
}
