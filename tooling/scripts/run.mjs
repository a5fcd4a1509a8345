// The entry of every npm script. It needs only Node and npm: it installs the workspace with the
// pinned pnpm when the lockfile has changed, builds what is stale, and then does the task.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

const root = join(import.meta.dirname, "../..");
const at = (path) => join(root, path);
const env = {
  ...process.env,
  PATH: at("node_modules/.bin") + delimiter + process.env.PATH,
  TURBO_TELEMETRY_DISABLED: "1",
};

function run(command, args, options = {}) {
  const done = spawnSync(command, args, { cwd: root, env, stdio: "inherit", ...options });
  if (done.error) throw done.error;
  if (done.status === 0) return;
  for (const captured of [done.stdout, done.stderr]) if (captured) process.stderr.write(captured);
  process.exit(done.status ?? 1);
}

function install() {
  const stamp = at("node_modules/.installed-lockfile");
  const wanted = createHash("sha256")
    .update(readFileSync(at("pnpm-lock.yaml")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;

  // pnpm cannot take over a node_modules that a plain `npm install` made.
  if (!existsSync(at("node_modules/.modules.yaml")))
    rmSync(at("node_modules"), { recursive: true, force: true });
  const { packageManager } = JSON.parse(readFileSync(at("package.json"), "utf8"));
  const flags = ["--frozen-lockfile", "--prod=false", "--config.confirmModulesPurge=false"];
  // Set-up writes to standard error, so that standard output holds results alone.
  run("npx", ["--yes", packageManager, "install", ...flags], { stdio: ["ignore", 2, 2] });
  writeFileSync(stamp, wanted);
  console.error("Building…");
}

const tasks = {
  build() {},
  // npm calls this before it packs the root or installs it from git. Both ship the built command.
  prepare() {},
  start(args) {
    // Ctrl-C belongs to the command, which prints its estimate so far.
    process.on("SIGINT", () => {});
    run(process.execPath, [at("apps/cli/bin/is.js"), ...args], {
      cwd: process.env.INIT_CWD ?? process.cwd(),
    });
  },
  test: (args) => run("vitest", ["run", "--tagsFilter=!sweep", ...args]),
  sweeps: (args) => run("vitest", ["run", "--tagsFilter=sweep", ...args]),
  // The build has already type-checked the sources.
  check() {
    run("oxlint", ["--type-aware", "--deny-warnings"]);
    run("prettier", ["--check", "--cache", "."]);
    run(process.execPath, [at("tooling/install-tests/dist/pack-lint.js")]);
    run("depcruise", ["--output-type=err-long", "packages", "apps", "tooling"]);
  },
  format: () => run("prettier", ["--write", "--cache", "--log-level=warn", "."]),
  bump() {
    run("changeset", ["version"]);
    // The root is the command's tarball, but changesets does not count it as a package.
    const { version } = JSON.parse(readFileSync(at("apps/cli/package.json"), "utf8"));
    run("npm", ["pkg", "set", `version=${version}`]);
    tasks.format();
  },
  async "add-to"([folder, ...names]) {
    const { addTo } = await import("../install-tests/dist/add-to.js");
    try {
      if (!folder)
        throw new Error("Name a project and a library: npm run add-to -- FOLDER bootstrap");
      console.log(await addTo(resolve(process.env.INIT_CWD ?? ".", folder), names));
    } catch (error) {
      console.error(`error: ${error.message}`);
      process.exitCode = 1;
    }
  },
  bench: (args) => run(process.execPath, [at("tooling/bench/dist/main.js"), ...args]),
  calibrate: (args) =>
    run(process.execPath, [at("tooling/reproduce/dist/calibration/main.js"), ...args]),
  reproduce: (args) => run(process.execPath, [at("tooling/reproduce/dist/main.js"), ...args]),
};

const [task, ...args] = process.argv.slice(2);
// pnpm calls "prepare" too, from within install().
if (task === "prepare" && process.env.npm_config_user_agent?.startsWith("pnpm/")) process.exit();
install();
if (task !== "format" && task !== "bump")
  run("turbo", ["run", "build", "--output-logs=errors-only"], { stdio: "pipe" });
await tasks[task](args);
