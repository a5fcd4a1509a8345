import { createHash } from "node:crypto";

const FACTORS = 10;

/** Uniform numbers that depend on the obligor alone, so a change of generator leaves the book. */
function uniforms(obligor: number): number[] {
  const bytes = createHash("sha512").update(String(obligor)).digest();
  return Array.from({ length: FACTORS }, (_, j) => bytes.readUInt32LE(4 * j) / 2 ** 32);
}

/**
 * Glasserman and Li's ten-factor portfolio as CSV. Obligor k of m has a default probability of
 * 0.01(1 + sin(16πk/m)), an exposure of ⌈5k/m⌉², and loadings uniform on (0, 1/√10).
 */
export function portfolioCsv(obligors: number): string {
  const factors = Array.from({ length: FACTORS }, (_, j) => `f${j + 1}`);
  const lines = [["id", "pd", "exposure", ...factors].join(",")];
  for (let k = 1; k <= obligors; k++) {
    const pd = 0.01 * (1 + Math.sin((16 * Math.PI * k) / obligors));
    const loadings = uniforms(k).map((u) => (u / Math.sqrt(FACTORS)).toFixed(4));
    lines.push([k, pd.toFixed(12), Math.ceil((5 * k) / obligors) ** 2, ...loadings].join(","));
  }
  return `${lines.join("\n")}\n`;
}
