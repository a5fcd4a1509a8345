import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./command.js";

// A package's test/types.ts is a user's program. It marks what the compiler must refuse.
it("gives library calls the types that a user's programs expect", async () => {
  const programs = readdirSync(join(ROOT, "packages"))
    .map((name) => `packages/${name}/test/types.ts`)
    .filter((path) => existsSync(join(ROOT, path)));
  expect(programs).toContain("packages/bootstrap/test/types.ts");
  const flags = "--noEmit --ignoreConfig --strict --skipLibCheck --module nodenext --target es2023";
  const faults = await new Promise((resolve) =>
    execFile(
      "node_modules/.bin/tsc",
      [...flags.split(" "), ...programs],
      { cwd: ROOT },
      (error, stdout) => resolve(error ? stdout || error.message : ""),
    ),
  );
  expect(faults).toBe("");
});
