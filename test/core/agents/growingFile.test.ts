import { describe, expect, it } from "vitest";
import { GrowingReader } from "../../../core/data/formats/delimited/growingReader";
import { describeNotice } from "../../../core/base/notices";
import { tableToRows } from "../../../core/data/rows";

function read(text: string, size: number) {
  const [reader, bytes] = [new GrowingReader("live.csv"), new TextEncoder().encode(text)];
  const increments = [];
  for (let first = 0; first < bytes.length; first += size)
    increments.push(reader.push(bytes.subarray(first, first + size)));
  increments.push(reader.push(new Uint8Array(0), true));
  return increments.flatMap(({ table }) =>
    tableToRows(table).map(({ heat, load }) => [heat, load]),
  );
}

describe.each([1, 7, 1000])("a file that arrives %i bytes at a time", (size) => {
  it.each([
    ["row names", '"heat","load"\n"1",1.5,4\n"2",2.5,5\n"3",3.5,6\n'],
    ["a title", "Boiler log\nheat,load\n1.5,4\n2.5,5\n3.5,6\n"],
    ["units", "heat,load\n°C,kW\n1.5,4\n2.5,5\n3.5,6\n"],
    ["decimal commas", "heat;load\r\n1,5;4\r\n2,5;5\r\n3,5;6"],
    ["an open quote", 'heat,load\n"9,9\n1.5,4\n2.5,5\n3.5,6\n'],
    ["a long first row", "heat,load\n9,9,9\n1.5,4\n2.5,5\n3.5,6\n"],
  ])("is read the same with %s", (_, text) => {
    expect(read(text, size)).toEqual([
      [1.5, 4],
      [2.5, 5],
      [3.5, 6],
    ]);
  });
});

it("lets only a column that is not needed turn to text", () => {
  const reader = new GrowingReader("live.csv", { needed: ["heat"] });
  const increments = ["heat,status\n1,200\n", "2,OK\n", "hot,404\n", "4,404\n"].map((text) =>
    reader.push(new TextEncoder().encode(text)),
  );
  expect(increments.flatMap(({ table }) => tableToRows(table))).toEqual([
    { heat: 1, status: 200 },
    { heat: 2, status: "OK" },
    { heat: 4, status: "404" },
  ]);
  expect(increments.flatMap(({ notices }) => notices.map((each) => describeNotice(each)))).toEqual([
    expect.stringContaining('line 3: "status" is text from now on, as "OK" is not a number'),
    expect.stringContaining('"hot" in "heat" is not a number'),
  ]);
});
