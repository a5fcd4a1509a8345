import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Page } from "playwright-core";

const quietFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

/**
 * Gives `use` a blank, offline page in headless Chromium. Without Chromium it skips the test
 * whose context it is given, or fails it under IS_REQUIRE_CHROMIUM=1.
 */
export async function withChromium<Result>(
  context: { skip(note: string): never },
  use: (page: Page) => Promise<Result>,
): Promise<Result> {
  const executablePath = findChromium();
  if (!executablePath) {
    const reason = "there is no chromium on PATH";
    if (process.env.IS_REQUIRE_CHROMIUM === "1")
      throw new Error(`IS_REQUIRE_CHROMIUM is set, but ${reason}.`);
    process.stderr.write(`Skipped a browser test: ${reason}.\n`);
    context.skip(reason);
  }
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: quietFlags });
  try {
    return await use(await browser.newPage({ offline: true }));
  } finally {
    await browser.close();
  }
}
