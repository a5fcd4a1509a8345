import assert from "node:assert/strict";
import { test } from "node:test";
import { checkPlugin } from "#is/plugin-kit";
import { plugin } from "../index.js";

await test("the plugin passes the conformance checks", async () => {
  const { passed, failures } = await checkPlugin(plugin);
  assert.deepEqual(failures, []);
  assert.ok(passed);
});
