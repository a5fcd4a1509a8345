import { decodeText } from "@is/tables/text";
import { describe, expect, it } from "vitest";

describe("decoding", () => {
  const text = "problem: a/b\n# µ\n";
  const windows = text.replaceAll("\n", "\r\n");
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${windows}`)],
    ["UTF-16LE with a mark", Buffer.from(`\ufeff${windows}`, "utf16le")],
    ["UTF-16LE", Buffer.from(windows, "utf16le")],
    ["UTF-16BE with a mark", Buffer.from(`\ufeff${windows}`, "utf16le").swap16()],
    ["UTF-16BE", Buffer.from(windows, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(windows, "latin1")],
  ])("reads %s", (_, bytes) => expect(decodeText(bytes)).toBe(text));

  it("refuses binary data", () => {
    expect(decodeText(Buffer.from("504b03041400000000000800", "hex"))).toBeUndefined();
  });
});
