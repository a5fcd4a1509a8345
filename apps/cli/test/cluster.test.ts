import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadPlugins } from "@is/runner";
import { describe, expect, vi } from "vitest";
import { freePort, kill } from "../../../tooling/bench/src/local-redis.js";
import { bitsOf, clusterTest, freezeAtWork, keysOf } from "./cluster.js";
import { ROOT } from "./command.js";
import { plugins } from "./sources.js";

// Most of these tests wait for a time-out, so they do it together. One starts thirty commands,
// which a busy machine stretches over minutes.
vi.setConfig({ maxConcurrency: 8, testTimeout: 300_000 });

const TAIL = `problem: model/probability
variables:
  x: { dist: normal, mean: 0, sd: 1 }
event: x > 2
proposal: { method: plain }`;
const SHORT = "--samples=1e5";
const LONG = "--samples=1e7";
const ENDLESS = "--samples=1e12";

/** Enough for a worker to be found on a busy machine. */
const PATIENT = "--wait=60";
/** Enough to hear why a worker refuses. The run waits all of it before giving up. */
const BRIEF = "--wait=6";

const undisturbed = new Map();
function local(site, samples) {
  if (!undisturbed.has(samples)) undisturbed.set(samples, bitsOf(site.run(TAIL, [samples])));
  return undisturbed.get(samples);
}

/** A Redis, and a run whose only worker is frozen with a job in hand. */
async function frozenRun(site, samples = LONG) {
  const redis = await site.redis();
  const cluster = `--redis=${redis.url}`;
  const worker = await site.worker([cluster]);
  const run = site.run(TAIL, [samples, cluster, PATIENT]);
  await freezeAtWork(redis, worker, run);
  return { redis, cluster, worker, run };
}

async function expectRefusal({ done }, message) {
  const { code, stdout, stderr } = await done;
  expect(stderr).toMatch(message);
  expect(stderr, "a stack trace").not.toMatch(/^\s+at /m);
  expect([1, 2]).toContain(code);
  expect(stdout).toBe("");
}

/** Installs a second copy of the command, for a test to alter. */
function install({ folder }) {
  const installed = join(folder, "installed");
  for (const part of ["bin", "dist", "package.json"])
    cpSync(join(ROOT, "apps/cli", part), join(installed, part), { recursive: true });
  symlinkSync(join(ROOT, "apps/cli/node_modules"), join(installed, "node_modules"));
  return installed;
}

/** The command's problems, but for those that only read data. */
async function samplingProblems() {
  const loaded = await loadPlugins(plugins);
  return loaded.flatMap(({ problems }) => problems).filter((problem) => "sampler" in problem);
}

/** Each of a filter's samples is a whole filter, of a thousand particles. */
const budgetOf = (name) => `--samples=${name === "sequential/filter" ? 300 : 1e4}`;

describe.concurrent("a run on a cluster", () => {
  clusterTest(
    "has the bits of a local run, for every problem",
    async (site) => {
      const redis = await site.redis();
      const cluster = `--redis=${redis.url}`;
      await site.worker([cluster]);
      const problems = await samplingProblems();
      expect(problems.map(({ name }) => name)).toContain("model/probability");
      for (const { name, template } of problems) {
        await redis.ask("config", "resetstat");
        const [here, there] = await Promise.all([
          bitsOf(site.run(template, [budgetOf(name)])),
          bitsOf(site.run(template, [budgetOf(name), cluster, PATIENT])),
        ]);
        expect(there, name).toEqual(here);
        // BullMQ counts each job with an INCR, so this shows that the work did go through Redis.
        expect(await redis.ask("info", "commandstats"), name).toContain("cmdstat_incr:");
      }
      expect(await keysOf(redis)).toEqual([]);
    },
    { tags: "sweep" },
  );

  clusterTest("loses nothing when a worker is killed", async (site) => {
    const { redis, cluster, worker, run } = await frozenRun(site);
    await kill(worker.child);
    await site.worker([cluster]);
    expect(await bitsOf(run)).toEqual(await local(site, LONG));
    expect(await keysOf(redis)).toEqual([]);
  });

  clusterTest("loses nothing when a worker hangs", async (site) => {
    const { cluster, run } = await frozenRun(site);
    await site.worker([cluster]);
    expect(await bitsOf(run)).toEqual(await local(site, LONG));
  });

  clusterTest("survives a Redis that restarts empty", async (site) => {
    const { redis, worker, run } = await frozenRun(site);
    await redis.kill();
    const restarted = await site.redis({ port: redis.port });
    worker.child.kill("SIGCONT");
    expect(await bitsOf(run)).toEqual(await local(site, LONG));
    expect(await keysOf(restarted)).toEqual([]);
  });

  clusterTest("shares a worker with another run, and leaves no keys on Ctrl-C", async (site) => {
    const { redis, cluster, worker, run } = await frozenRun(site, ENDLESS);
    worker.child.kill("SIGCONT");
    expect(await bitsOf(site.run(TAIL, [LONG, cluster, PATIENT]))).toEqual(await local(site, LONG));
    expect(run.child.exitCode).toBeNull();
    run.child.kill("SIGINT");
    const { code, stdout } = await run.done;
    expect(code).toBe(1);
    // The estimate so far, against Φ(−2).
    const { value, stdError } = JSON.parse(stdout).estimates.probability;
    expect(Math.abs(value - 0.022750131948179)).toBeLessThan(5 * stdError);
    expect(await keysOf(redis)).toEqual([]);
  });

  clusterTest("says that Redis cannot be reached, as does a worker", async (site) => {
    const port = await freePort();
    const cluster = `--redis=redis://:sesame@127.0.0.1:${port}`;
    const commands = [
      site.run(TAIL, [SHORT, cluster, "--wait=1"]),
      site.launch(["worker", cluster]),
    ];
    for (const command of commands) {
      await expectRefusal(command, new RegExp(`Redis.*127\\.0\\.0\\.1:${port}`));
      expect(command.output.stderr).not.toContain("sesame");
    }
  });

  clusterTest("says that there are no workers", async (site) => {
    const redis = await site.redis();
    await expectRefusal(site.run(TAIL, [SHORT, `--redis=${redis.url}`, "--wait=1"]), /no worker/i);
    expect(await keysOf(redis)).toEqual([]);
  });

  clusterTest("names the version of a worker that has another", async (site) => {
    const cluster = `--redis=${(await site.redis()).url}`;
    const installed = install(site);
    const manifest = join(installed, "package.json");
    const fields = JSON.parse(readFileSync(manifest, "utf8"));
    writeFileSync(manifest, JSON.stringify({ ...fields, version: "99.0.0" }));
    await site.worker([cluster], { program: join(installed, "bin/is.js") });
    await expectRefusal(site.run(TAIL, [SHORT, cluster, BRIEF]), /version.*99\.0\.0/);
  });

  clusterTest("names the plugin that a worker lacks", async (site) => {
    const { url } = await site.redis();
    // The command's worker has every built-in plugin, so this one is started from the library.
    const library = pathToFileURL(join(ROOT, "packages/cluster/dist/index.js")).href;
    const program = join(site.folder, "worker.mjs");
    writeFileSync(
      program,
      `import { startWorker } from ${JSON.stringify(library)};
      await startWorker({ url: process.env.IS_REDIS_URL, plugins: [], threads: 1 });
      console.error("ready");`,
    );
    await site.worker([], { program, env: { IS_REDIS_URL: url } });
    const cluster = `--redis=${url}`;
    await expectRefusal(site.run(TAIL, [SHORT, cluster, BRIEF]), /lacks the plugin "model"/);
  });

  clusterTest("runs a problem's own code only on a worker that allows it", async (site) => {
    const cluster = `--redis=${(await site.redis()).url}`;
    // The module leaves the id of each process that loads it.
    writeFileSync(
      join(site.folder, "margin.mjs"),
      `import { writeFileSync } from "node:fs";
      writeFileSync(new URL(\`loaded-\${process.pid}\`, import.meta.url), "");
      export default ({ x }) => 2 - x;`,
    );
    const hasLoaded = ({ child }) => existsSync(join(site.folder, `loaded-${child.pid}`));
    const problem = TAIL.replace("x > 2", "{ module: margin.mjs }");
    const flags = ["--samples=2000", "--allow-code"];

    const wary = await site.worker([cluster]);
    await expectRefusal(site.run(problem, [...flags, cluster, BRIEF]), /with --allow-code/);
    const willing = await site.worker([cluster, "--allow-code"]);
    const there = site.run(problem, [...flags, cluster, PATIENT]);
    expect(await bitsOf(site.run(problem, flags))).toEqual(await bitsOf(there));
    expect([hasLoaded(wary), hasLoaded(willing)]).toEqual([false, true]);
  });

  clusterTest(
    "refuses a worker whose code or build differs, until it has the same",
    async (site) => {
      const cluster = `--redis=${(await site.redis()).url}`;
      const remote = join(site.folder, "remote");
      mkdirSync(remote);
      for (const [folder, level] of [
        [site.folder, 2],
        [remote, 1.9],
      ] as const) {
        writeFileSync(join(folder, "level.mjs"), `export const level = ${level};`);
        writeFileSync(
          join(folder, "margin.mjs"),
          `import { level } from "./level.mjs"; export default ({ x }) => level - x;`,
        );
      }
      const installed = install(site);
      for (const name of readdirSync(join(installed, "dist")).filter((file) =>
        file.endsWith(".js"),
      )) {
        const path = join(installed, "dist", name);
        writeFileSync(path, readFileSync(path, "utf8").replace(/(\bBUILD\s*=\s*")/, "$1other-"));
      }
      await Promise.all([
        site.worker([cluster, "--allow-code"], { cwd: remote }),
        site.worker([cluster, "--allow-code"], { program: join(installed, "bin/is.js") }),
      ]);
      const problem = TAIL.replace("x > 2", "{ module: margin.mjs }");
      const flags = ["--samples=2000", "--allow-code"];
      const run = site.run(problem, [...flags, cluster, PATIENT]);
      await vi.waitFor(() => {
        expect(run.output.stderr).toMatch(/another copy of level\.mjs/);
        expect(run.output.stderr).toMatch(/another build/);
      }, 60_000);
      expect(run.output.stdout).toBe("");
      cpSync(join(site.folder, "level.mjs"), join(remote, "level.mjs"));
      expect(await bitsOf(run)).toEqual(await bitsOf(site.run(problem, flags)));
    },
    { tags: ["sweep"] },
  );

  clusterTest("takes a password from the environment, and never shows one", async (site) => {
    const { port } = await site.redis({ password: "open/sesame" });
    const url = (password) => `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
    const env = { IS_REDIS_URL: url("open/sesame") };
    const worker = await site.worker([], { env });
    const right = site.run(TAIL, [SHORT, PATIENT, "--redis"], { env });
    const wrong = site.run(TAIL, [SHORT, `--redis=${url("shut/sesame")}`]);
    expect(await bitsOf(right)).toEqual(await local(site, SHORT));
    await expectRefusal(wrong, /password/i);
    for (const { output } of [worker, right, wrong])
      expect(output.stdout + output.stderr).not.toContain("sesame");
  });

  clusterTest("speaks TLS, to a server whose certificate it trusts", async (site) => {
    const [key, certificate] = ["key.pem", "certificate.pem"].map((f) => join(site.folder, f));
    const request = "req -x509 -nodes -days 1 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1";
    const subject = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"];
    const files = ["-keyout", key, "-out", certificate];
    execFileSync("openssl", [...request.split(" "), ...subject, ...files], { stdio: "pipe" });
    const port = String(await freePort());
    const identity = ["--tls-cert-file", certificate, "--tls-key-file", key];
    await site.redis({ settings: ["--tls-port", port, "--tls-auth-clients", "no", ...identity] });

    const cluster = `--redis=rediss://127.0.0.1:${port}`;
    const env = { NODE_EXTRA_CA_CERTS: certificate };
    await site.worker([cluster], { env });
    const trusting = site.run(TAIL, [SHORT, cluster, PATIENT], { env });
    await expectRefusal(site.run(TAIL, [SHORT, cluster, "--wait=1"]), /certificate/);
    expect(await bitsOf(trusting)).toEqual(await local(site, SHORT));
  });
});
