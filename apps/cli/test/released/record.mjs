// Records what a release promises, with that release's own packages and command:
//
//   node apps/cli/test/released/record.mjs BUILT_CHECKOUT NAME [PREFIX]
//
// It writes a new folder ../fixtures/released/NAME, which the tests beside this script then read.
// With a PREFIX, such as a new problem's name, it stores only those cases of cases.yaml, and no names.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { brotliCompressSync } from "node:zlib";
import { parse } from "yaml";

const [checkout, release, prefix] = process.argv.slice(2);
if (!release) throw new Error("Give a built checkout of the release, and a name for its records.");
const target = join(import.meta.dirname, "../fixtures/released", release);
if (fs.existsSync(target)) throw new Error(`${target} exists. Records are never remade.`);

const IS = resolve(checkout, "apps/cli/bin/is.js");
const folder = fs.mkdtempSync(join(tmpdir(), "is-record-"));
const read = (...path) => fs.readFileSync(resolve(...path), "utf8");
const is = (...args) => execFileSync(process.execPath, [IS, ...args], { cwd: folder }).toString();

/** The names that a file of declarations exports. */
function declaredIn(text) {
  if (/^export (type )?\* from/m.test(text)) throw new Error("`export *` hides names. List them.");
  const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(
    ([, list]) => list.match(/[\w$]+(?=\s*(,|$))/g) ?? [],
  );
  const own = text.matchAll(/^export (?:declare )?(?:interface|type|class|function|const) (\w+)/gm);
  return [...new Set([...listed, ...[...own].map(([, name]) => name)])];
}

async function entries() {
  const found = {};
  for (const part of fs.readdirSync(join(checkout, "packages"))) {
    const home = resolve(checkout, "packages", part);
    const { name, exports } = JSON.parse(read(home, "package.json"));
    for (const [path, files] of Object.entries(exports)) {
      const values = Object.keys(await import(pathToFileURL(join(home, files.default)).href));
      const types = declaredIn(read(home, files.types)).filter((one) => !values.includes(one));
      found[name + path.slice(1)] = { values, types: types.sort((a, b) => (a < b ? -1 : 1)) };
    }
  }
  return found;
}

/** Each command's flags, as its help spells them. */
function commands() {
  const [, list] = is("--help").split(/^Commands:|^To begin:/m);
  const names = list.match(/(?<=^ {2})[a-z-]+/gm).filter((name) => name !== "help");
  const flagsOf = (args) => is(...args, "--help").match(/(?<=^ {2}(-\w, )?)--\S+( [<[]\S+)?/gm);
  return Object.fromEntries([["is", flagsOf([])], ...names.map((n) => [`is ${n}`, flagsOf([n])])]);
}

/** The command saves as soon as it has a plan. */
async function killAfterPlanning(args, path) {
  const child = spawn(process.execPath, [IS, ...args], { cwd: folder, stdio: "inherit" });
  const closed = once(child, "close");
  while (!fs.existsSync(path) && child.exitCode === null) await sleep(1);
  child.kill("SIGKILL");
  await closed;
}

/** A checkpoint, its result unless it was killed, and the result of going on from it. */
async function recordCase(name, { record = {}, ...fields }) {
  const { samples = 4000, draws = false, killed = false } = record;
  const text = JSON.stringify({ problem: name.split("/", 2).join("/"), ...fields });
  const path = join(folder, name.replaceAll("/", "-"));
  fs.writeFileSync(`${path}.yaml`, text);
  const flags = ["--json", "--seed=1", "--threads=1", "--allow-code", `--checkpoint=${path}`];
  const args = ["run", `${path}.yaml`, ...flags, ...(draws ? ["--draws=draws.csv"] : [])];
  const run = (samples) => ({ samples, result: JSON.parse(is(...args, `--samples=${samples}`)) });

  if (killed) await killAfterPlanning([...args, "--samples=1e8"], path);
  const saved = killed ? null : run(samples);
  const checkpoint = read(path);
  const kept = `${path}.kept-draws`;
  const keptDraws = fs.existsSync(kept) ? fs.readFileSync(kept, "base64") : null;
  const { pilot, tally } = JSON.parse(checkpoint).content;
  const resumed = run(pilot + (tally?.count ?? 0) + samples);
  return { name, text, checkpoint, keptDraws, saved, resumed };
}

const { files, cases } = parse(read(import.meta.dirname, "cases.yaml"), {
  merge: true,
  maxAliasCount: -1,
});
for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text);
const runs = [];
for (const [name, fields] of Object.entries(cases))
  if (name.startsWith(prefix ?? "")) runs.push(await recordCase(name, fields));
const names = prefix ? null : { entries: await entries(), commands: commands() };
fs.rmSync(folder, { recursive: true });

fs.mkdirSync(target, { recursive: true });
if (names) fs.writeFileSync(join(target, "names.json"), `${JSON.stringify(names, null, 2)}\n`);
fs.writeFileSync(
  join(target, "checkpoints.json.br"),
  brotliCompressSync(JSON.stringify({ files, runs })),
);
