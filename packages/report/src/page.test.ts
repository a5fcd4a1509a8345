import { estimateFrom, type Chart, type Result } from "@is/core";
import { withChromium } from "@is/install-tests/browser";
import { expect, test } from "vitest";
import { renderReport } from "./page.js";

const NAME = `"'></svg></title></pre><script>document.title="ran"</script><img src="x.png">&amp;`;

const axis = { label: NAME, log: true };
const charts: Chart[] = [
  {
    title: NAME,
    caption: NAME,
    x: axis,
    y: axis,
    layers: [
      {
        kind: "line",
        label: NAME,
        x: [0, 1, 2, 3],
        y: [1, 2, NaN, 4],
        low: [0, 0, 1, 1],
        high: [5, 5, 5, Infinity],
      },
      { kind: "points", x: [1], y: [1] },
      { kind: "histogram", edges: [1, 2, 3], heights: [0, 2] },
      { kind: "rule", axis: "x", at: 2, label: NAME },
    ],
  },
  {
    title: "Bars",
    x: axis,
    y: axis,
    layers: [{ kind: "bars", names: ["<img src=x>", "__proto__"], values: [1, 2] }],
  },
  { title: "Empty", x: axis, y: axis, layers: [{ kind: "line", x: [], y: [] }] },
];

const result: Result = {
  format: 1,
  problem: NAME,
  seed: NAME,
  method: NAME,
  evaluations: 1000,
  seconds: 1,
  estimates: {
    [NAME]: {
      value: 0,
      log10: -400 + Math.log10(2.5),
      stdError: 0,
      relativeError: 0.01,
      interval: [0, 0],
      verdict: "caution",
      warnings: [{ code: "test", message: NAME }],
    },
  },
  diagnostics: { ess: null, paretoK: null, meanWeight: null },
  details: {},
  notes: [NAME],
  charts: () => charts,
};

test("in Chromium the page asks for nothing, logs nothing, and keeps names as text", (context) =>
  withChromium(context, async (page) => {
    const events: string[] = [];
    page.on("request", (request) => events.push(request.url()));
    page.on("console", (message) => events.push(message.text()));
    page.on("pageerror", (error) => events.push(error.message));
    await page.setContent(renderReport(result, { input: NAME, command: NAME }));

    expect(await page.locator("script, img").count()).toBe(0);
    expect(await page.title()).toBe(`${NAME}: report`);
    expect(await page.locator(".answer").textContent()).toBe(`${NAME}: 2.500e-400`);
    expect(await page.locator(".verdict").textContent()).toContain("true error may be larger");
    expect(await page.locator("pre").allTextContents()).toEqual([NAME, NAME]);
    expect(await page.locator("svg").count()).toBe(2);
    expect(await page.locator("svg text").allTextContents()).toEqual(
      expect.arrayContaining([NAME, "<img src=x>", "__proto__"]),
    );
    expect(events).toEqual([]);

    // A table that is too wide scrolls, and long tick labels get room.
    const fine = {
      ...estimateFrom({ value: 6.040088129724, stdError: 6e-12 }),
      reference: { label: "Black–Scholes", value: 6.040088129724239 },
    };
    const linear = { label: "y" };
    const line = { kind: "line", x: [0, 1], y: [1.00000001, 1.00000002] } as const;
    await page.setViewportSize({ width: 600, height: 800 });
    await page.setContent(
      renderReport({
        ...result,
        estimates: { price: fine, gamma: fine },
        charts: () => [{ title: "Narrow", x: linear, y: linear, layers: [line] }],
      }),
    );
    expect(await page.locator("td.prose").first().textContent()).toContain("6.040088129724 (");
    const linesOfName = await page.getByText("gamma").evaluate((cell) => {
      const range = cell.ownerDocument.createRange();
      range.selectNodeContents(cell);
      return range.getClientRects().length;
    });
    expect(linesOfName).toBe(1);
    const [picture, ticks] = await Promise.all(
      ["svg", '[aria-label="y-axis tick label"]'].map((part) => page.locator(part).boundingBox()),
    );
    expect(ticks!.x).toBeGreaterThanOrEqual(picture!.x);
  }));
