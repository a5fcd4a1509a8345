import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readTable, type ReadOptions } from "./index.js";

const read = (content: string | Uint8Array, options?: ReadOptions) =>
  readTable(typeof content === "string" ? Buffer.from(content) : content, "a", options);
const columnX = async (content: string | Uint8Array, options?: ReadOptions) => [
  ...(await read(content, options)).numbers("x"),
];

describe("delimited text", () => {
  it.each([
    "x,y\n1234.5,1\n-0.07,2",
    "\ufeff Y ; X \r\n1;1.234,5\r\n;\r\n2;-7 %\r\n",
    'Losses, March\n\nx,y\n"1,234.50",1\n(0.07),2\n',
    "Title,,\n,,\n,x,y\n0,$1234.5,1\n1,−0.07,2\n",
    "sep=|\nx|y\n1'234.5|1\n# it's \"a note\n-7e-2|2\n",
    "# x y\n  1234.5   1\n -7D-2 2\n",
    "x_,y\n１２３４．５,1\n－０．０７,2\n",
    "x\n1234,5\n-0,07\n",
    'y\tx\n"a\n#""b" \t1 234,5\nc\t-0,07\n',
  ])("reads %j", async (text) => expect(await columnX(text)).toEqual([1234.5, -0.07]));

  it.each([
    ["x;y\n1.234;1\n", /row 2, column x: "1.234" could be 1.234 or 1234/],
    ["x;y\n1.5;1\n2,5;1\n", /row 3, column x: "2,5" has another decimal mark/],
    ['y,x\n"a\nb",1\n\n# note\nc,\n', /row 6, column x: the cell is empty/],
    ["x,y\n0x10,1\n", /"0x10" is not a number/],
    ["x,y\n$1,1\n€2,1\n", /one currency/],
    ["x,y\n1,2\n3\n4,5\n", /row 3: the row has 1 cell/],
    ["x,y\n1,5,2,5\n3,5,4,5\n", /row 2: the row has 4 cells/],
    ['x,y\n1,2\n3,"a\n4,5\n', /row 3: a quote is not closed/],
    ["y,x\na,1\nb,2\nTotal,3\n", /row 4: .* totals/],
    ["y,x\na,1\nb,2\nc,4\n,7\n", /row 5: .* totals/],
    ["y,x\na,1\n#N/A,2\n", /row 3: .* comment or a row of data/],
    ["1,2\n3,4\n", /no row of column names/],
    ["x,x\n1,2\n", /both named/],
    ["xx,y\n1,2\n", /Did you mean "xx"/],
    ["x,y\n", /no rows/],
    ["", /no rows/],
  ])("refuses %j", (text, cause) => expect(columnX(text)).rejects.toThrow(cause));

  it("takes the decimal mark from another column, or from the user", async () => {
    expect(await columnX("x;y\n1.234;0,5\n")).toEqual([1234]);
    expect(await columnX("x;y\n1.234;1\n", { decimal: "." })).toEqual([1.234]);
  });

  it("keeps comments with their places", async () => {
    expect((await read("# a\nx,y\n1,2\n# 3, 4\n5,6\n#")).comments).toEqual([
      { beforeRow: 0, text: "a" },
      { beforeRow: 1, text: "3, 4" },
      { beforeRow: 2, text: "" },
    ]);
  });

  it("reads Windows-1252, or the stated code page", async () => {
    const bytes = Buffer.from("\xb5\xb0,\x80\n1,2\n", "latin1");
    expect((await read(bytes)).names).toEqual(["µ°", "€"]);
    expect((await read(bytes, { encoding: "windows-1251" })).names).toEqual(["µ°", "Ђ"]);
  });
});

function workbook(...sheets: Record<string, string | number>[]): Uint8Array {
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const each = (write: (n: number) => string) => sheets.map((_, i) => write(i + 1)).join("");
  const row = ([at, value]: [string, string | number]) =>
    `<row r="${at.replace(/\D+/, "")}"><c r="${at}" t="${typeof value === "number" ? "n" : "str"}"><v>${value}</v></c></row>`;
  const parts = [
    [
      "xl/workbook.xml",
      `<workbook xmlns:r="${relations}"><sheets>${each((n) => `<sheet name="S${n}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    ],
    [
      "xl/_rels/workbook.xml.rels",
      `<Relationships>${each((n) => `<Relationship Id="r${n}" Type="${relations}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    ],
    ...sheets.map((cells, i) => [
      `xl/worksheets/sheet${i + 1}.xml`,
      `<worksheet><sheetData>${Object.entries(cells).map(row).join("")}</sheetData></worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])));
}

describe("workbooks", () => {
  const data = { A1: "Title", B3: "X", B4: 1.234, B6: 5 };

  it("finds the table, and keeps the sheet's row numbers", async () => {
    const table = await read(workbook({ A1: "Notes" }, data));
    expect([...table.numbers("x")]).toEqual([1.234, 5]);
    expect(table.place(1)).toBe("a, row 6");
  });

  it("asks which of two sheets", async () => {
    const both = workbook(data, { A1: "x", A2: 7 });
    await expect(read(both)).rejects.toThrow(/S1, S2/);
    expect(await columnX(both, { sheet: "s2" })).toEqual([7]);
  });

  it("refuses what is too large or damaged", async () => {
    await expect(read(workbook({ XFD1048576: 1 }))).rejects.toThrow(/5 million cells/);
    const swollen = Buffer.from(zipSync({ "xl/workbook.xml": strToU8("<a/>") }, { level: 0 }));
    swollen.writeUInt32LE(2 ** 30, swollen.indexOf("PK\x01\x02") + 24); // the unpacked size
    await expect(read(swollen)).rejects.toThrow(/100 MB/);
    await expect(read(workbook(data).subarray(0, 200))).rejects.toThrow(/damaged/);
  });
});
