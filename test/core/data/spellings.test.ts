import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { cellsOf, infoOf } from "../../../core/data/columns";
import { conformColumn } from "../../../core/data/conform";
import { copyCells, parseCells } from "../../../core/data/explore/clipboardText";
import { queryRows } from "../../../core/data/explore/query";
import { optionsToMatch, type ReadOptions } from "../../../core/data/read/options";
import { quantityReader } from "../../../core/data/rawValues";
import type { Table } from "../../../core/data/table";
import { DAY, parseDate, startOfDay } from "../../../core/data/values/dates";
import { analyzeTable } from "../../../core/usecases/analyzeTable";
import { editTable } from "../../../core/usecases/editTable";
import { importText } from "../../../core/usecases/importTable";

/** A bar stands for a line end. */
const read = (text: string, options?: ReadOptions) =>
  importText(text.replaceAll("|", "\n"), "t.csv", options);
/** One column, beside one that says nothing. */
const readColumn = (name: string, cells: string[], options?: ReadOptions) =>
  read(`${name},k|${cells.map((cell, at) => `"${cell}",k${at}`).join("|")}`, options);
const first = ({ table }: { table: Table }) => cellsOf(table.columns[0]);
const times = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));
const two = (number: number) => String(number).padStart(2, "0");

beforeAll(() => void vi.useFakeTimers({ now: Date.UTC(2026, 5, 15), toFake: ["Date"] }));
afterAll(() => void vi.useRealTimers());

describe("the order of dates", () => {
  it.each<[string, string[], string]>([
    [
      "months over a new year",
      times(14, (at) => `${(at % 12) + 1}/1/${2022 + Math.floor(at / 12)}`),
      "2022-02-01",
    ],
    [
      "the same, day first",
      times(14, (at) => `1/${(at % 12) + 1}/${2022 + Math.floor(at / 12)}`),
      "2022-02-01",
    ],
    ["quarters", ["1/1/2022", "4/1/2022", "7/1/2022", "10/1/2022", "1/1/2023"], "2022-04-01"],
    [
      "hours over midnight",
      ["05/03/2024 22:00", "05/03/2024 23:00", "05/04/2024 00:00"],
      "2024-05-03T23:00:00",
    ],
    [
      "sorted",
      ["09/01/2024", "03/02/2024", "11/02/2024", "02/05/2024", "01/07/2024"],
      "2024-02-03",
    ],
    [
      "sorted backwards",
      ["07/01/2024", "05/02/2024", "02/11/2024", "02/03/2024", "01/09/2024"],
      "2024-05-02",
    ],
    ["weekdays", ["Wed 03/04/2024", "Sun 11/02/2024"], "2024-02-11"],
    ["points", ["03.04.2024", "11.02.2024"], "2024-02-11"],
    [
      "year first, over a month's end",
      ["22/01/30", "22/01/31", "22/02/01", "22/02/02"],
      "2022-01-31",
    ],
    ["year first, in one month", times(19, (at) => `24/03/${two(at + 1)}`), "2024-03-02"],
    [
      "year first, shuffled",
      ["22/07/28", "21/11/03", "22/05/14", "21/02/19", "22/01/07"],
      "2021-11-03",
    ],
    ["year first, beyond doubt", ["98/07/28", "01/11/03"], "2001-11-03"],
    ["day first, in one month", times(20, (at) => `${two(at + 1)}/05/24`), "2024-05-02"],
    ["day first, shuffled", ["15/03/24", "20/04/23", "17/01/24"], "2023-04-20"],
    [
      "day first, at the ends of quarters",
      ["31/03/08", "30/06/15", "28/02/21", "31/12/11"],
      "2015-06-30",
    ],
    ["the same either way", ["01/01/2023", "01/01/2024"], "2024-01-01"],
  ])("is settled by %s", async (_, cells, second) => {
    expect(first(await readColumn("d", cells))[1]).toBe(second);
  });

  it.each([
    ["d,paid|03/04/2024,03/28/2024|11/02/2024,11/09/2024", "2024-03-04"],
    ["d,month|03/04/2024,4|11/02/2024,2", "2024-04-03"],
    ["d,x|03/04/2024,Monday|11/02/2024,Saturday", "2024-03-04"],
    ["d,at|03/04/2024,2024-04-03 10:00|11/02/2024,2024-02-11 09:00", "2024-04-03"],
  ])("is settled by the other column of %j", async (text, day) => {
    const result = await read(text);
    expect([first(result)[0], result.notices.map(({ code }) => code)]).toEqual([
      day,
      ["date-order-chosen"],
    ]);
  });

  it.each([
    [["06/07/2023", "02/01/2024", "09/03/2023"]],
    [times(10, (at) => `${at + 1}/1/2024`)], // ten days, or ten months
    [times(12, (at) => `01/01/${two(at + 5)}`)], // twelve days, or twelve years
    [["01/03/08", "01/07/15", "01/02/21", "01/12/11"]],
  ])("stays open in %j", async (cells) => {
    const result = await readColumn("d", cells);
    expect([first(result), result.notices.map(({ code }) => code)]).toEqual([
      cells,
      ["date-order"],
    ]);
    const chosen = await readColumn("d", cells, result.notices[0].remedies[0].options);
    expect([chosen.table.columns[0].type, chosen.notices]).toEqual(["date", []]);
  });

  it("is asked for by whatever needs the dates", async () => {
    const text = "d,n|06/07/2023,1|02/01/2024,2|09/03/2023,3";
    const { table } = await read(text);
    const question = /could have the day or the month first.*6 July 2023.*7 June 2023/;
    await expect(read(text, { columns: [{ name: "d", type: "date" }] })).rejects.toThrow(question);
    expect(() =>
      analyzeTable(table, { value: "n", time: "d", test: "monotonic", window: 1 }),
    ).toThrow(question);
    expect(() => conformColumn(table, { ...infoOf(table.columns[0]), type: "date" })).toThrow(
      question,
    );
    expect(() => editTable(table, { kind: "type", column: "d", type: "date" })).toThrow(question);
    const chosen = editTable(table, { kind: "type", column: "d", type: "date", dateOrder: "mdy" });
    expect(first({ table: chosen })[0]).toBe("2023-06-07");
    expect(parseDate("06/07/2023")).toBeNaN();
  });

  it("is a model's own, whatever a new file suggests", async () => {
    const infos = (await read("d,n|25/03/2024,1|04/05/2024,2")).table.columns.map(infoOf);
    const like = (text: string, options?: ReadOptions) =>
      read(text, optionsToMatch(infos, options));
    expect(first(await like("d,e|03/04/2024,03/28/2024"))).toEqual(["2024-04-03"]);
    await expect(like("d,n|03/04/2024,1|03/25/2024,2")).rejects.toThrow(
      /line 3.*not a date with the day first.*month first/,
    );
    expect(first(await like("d,n|03/04/2024,1", { dateOrder: "mdy" }))).toEqual(["2024-03-04"]);
    expect(quantityReader("date", infos[0].preparation)("03/25/2024")).toBeUndefined();
  });
});

it.each([
  ["birthDate", ["13/04/31", "30/10/64", "17/02/02"], [1931, 1964, 2002]],
  ["DOB", ["13-Dec-26", "30-Oct-25"], [1926, 2025]],
  ["dob", ["13-Jan-26", "30-Oct-27"], [2026, 1927]],
  ["hired", ["13/04/59", "30/10/66", "17/02/88"], [1959, 1966, 1988]],
  ["matures", ["13/04/45", "30/10/56"], [2045, 2056]],
  ["d", ["04/13/24", "10/30/27", "02/17/35"], [2024, 2027, 2035]],
  ["d", ["04/13/70", "10/30/24"], [1970, 2024]],
])("two-digit years under %s, %j, are %j", async (name, cells, years) => {
  const result = await readColumn(name, cells);
  expect(first(result).map((day) => parseInt(String(day)))).toEqual(years);
  const again = await readColumn(name, cells.slice(0, 1), optionsToMatch(result.table.columns));
  expect(first(again)).toEqual(first(result).slice(0, 1));
});

it.each([
  ["2024-07-01 12:00:00 CEST", "2024-07-01T10:00:00Z"],
  ["2024-01-01T09:00+0900", "2024-01-01T00:00:00Z"],
  ["Tue Mar  5 10:00:00 PST 2024", "2024-03-05T18:00:00Z"],
  ["Tue, 05 Mar 2024 10:00:00 EDT", "2024-03-05T14:00:00Z"],
  ["Tue Mar 05 2024 10:00:00 GMT+0100 (Central European Standard Time)", "2024-03-05T09:00:00Z"],
  ["2024-03-05 10:00:00 +0530 IST", "2024-03-05T04:30:00Z"],
  ["2024-03-05 10:00 UTC-3", "2024-03-05T13:00:00Z"],
  ["2024-07-01T12:00+02:00[Europe/Paris]", "2024-07-01T10:00:00Z"],
  ["2024-07-01 12:00 America/New_York", "2024-07-01T16:00:00Z"],
  ["2024-01-01 12:00 Europe/London", "2024-01-01T12:00:00Z"],
  ["2024-03-05 10:00 IST", "2024-03-05 10:00 IST"],
  ["2024. 3. 5.", "2024-03-05"],
  ["2024年3月5日", "2024-03-05"],
])("%s is %s", async (written, cell) => {
  expect(first(await readColumn("at", [written]))).toEqual([cell]);
});

it("every day of 800 years is the one that JavaScript counts", () => {
  const wrong = [];
  for (let time = Date.UTC(1599, 0); time < Date.UTC(2401, 0); time += DAY) {
    const day = new Date(time);
    if (startOfDay(day.getUTCFullYear(), day.getUTCMonth() + 1, day.getUTCDate()) !== time)
      wrong.push(day);
  }
  expect(wrong).toEqual([]);
});

describe("a log in local time", () => {
  const rowsOf = async (day: string, clocks: string) => {
    const { table } = await read(
      `at,n|${clocks
        .split(" ")
        .map((clock) => `${day} ${clock},1`)
        .join("|")}`,
    );
    return [
      ...analyzeTable(table, {
        value: "n",
        time: "at",
        test: "value",
        threshold: 0,
        window: "2h",
        ends: true,
      }),
    ];
  };

  it.each([
    ["2024-10-27", "01:30 02:00 02:30 02:00 02:30 03:00", [4, 5]],
    ["2024-11-03", "00:00 01:00 01:00 02:00", [2, 3]],
    ["2024-04-07", "01:30 02:00 02:30 02:00 02:30 03:00", [4, 5]],
  ])("goes on across the clock change of %s", async (day, clocks, rows) => {
    expect(await rowsOf(day, clocks)).toEqual(rows);
  });

  it.each([
    ["2024-10-26", "02:00 02:30 02:00"],
    ["2024-10-27", "14:00 14:30 14:00"],
    ["2024-10-27", "02:00 03:30 02:00"],
    ["2024-10-27", "02:00 02:30 02:00 02:30 02:00"],
  ])("may not go back on %s at %s", async (day, clocks) => {
    await expect(rowsOf(day, clocks)).rejects.toThrow("earlier");
  });
});

describe("codes", () => {
  it.each([
    ["python", "3.8 3.9 3.10 3.12"],
    ["x", "2.1 2.10 1.4"],
    ["os_version", "22.04 22.10 24.04"],
    ["x", "4E3 7E12 9E1"],
    ["plate", "1E2 2E5"],
    ["x", "10432 31E45 88210"],
    ["x", "1,3 2 4,10"],
    ["x", "1,3 2 1,2,4 3 4"],
    ["Q7", "3,1 2 1,4"],
    ["x", "EMEA NA APAC"],
    ["x", "Europe NA Asia"],
    ["sales_region", "NA SSA CEE"],
  ])("under %s keep their spelling: %s", async (name, written) => {
    const result = await readColumn(name, written.split(" "));
    expect([first(result), result.notices.map(({ code }) => code)]).toEqual([
      written.split(" "),
      ["codes"],
    ]);
  });

  it.each([
    ["x", "3.10 3.90 3.20", [3.1, 3.9, 3.2]],
    ["x", "3.1 3.10 3.75", [3.1, 3.1, 3.75]],
    ["x", "1.5 1.50 2", [1.5, 1.5, 2]],
    ["price", "3.1 3.10", [3.1, 3.1]],
    ["version", "1 2 3", [1, 2, 3]],
    ["x", "1E6 5E6 2E7", [1e6, 5e6, 2e7]],
    ["x", "250 3E3 1.5E2", [250, 3000, 150]],
    ["x", "3e5 7E+02", [3e5, 700]],
    ["x", "1,5 2,75 3", [1.5, 2.75, 3]],
    ["x", "YES NA MAYBE", ["YES", null, "MAYBE"]],
    ["region", "AMER NA EMEA", ["AMER", null, "EMEA"]],
    ["region", "North NA South", ["North", null, "South"]],
  ])("are not seen under %s in %s", async (name, written, cells) => {
    expect(first(await readColumn(name, written.split(" ")))).toEqual(cells);
  });

  it("are told from decimal commas by the other columns", async () => {
    expect(first(await read('x,h|"1,4",0.5|"2,3",1.5'))).toEqual(["1,4", "2,3"]);
    expect(first(await read("x;lat|1,4;51.5|2,3;48.1"))).toEqual([1.4, 2.3]);
    expect(first(await read("x;y|1,4;0,5|2,10;3,05"))).toEqual([1.4, 2.1]);
  });

  it("are found in a late row", async () => {
    const cells = [...times(60_000, (at) => `3.${at % 10}`), "3.10"];
    expect(first(await readColumn("x", cells))).toEqual(cells);
  });

  it("stay codes in a file that a model reads", async () => {
    const { table } = await readColumn("x", ["EMEA", "NA"]);
    expect(first(await readColumn("x", ["NA"], optionsToMatch(table.columns)))).toEqual(["NA"]);
  });
});

it("a sign may have spaces after it, and mixed currencies get a notice", async () => {
  const mixed = await readColumn("x", ["- 5", "+  $2", "€ - 3", "4 EUR"]);
  expect([first(mixed), mixed.notices]).toMatchObject([
    [-5, 2, -3, 4],
    [{ code: "currencies", place: { line: 4 } }],
  ]);
  expect((await readColumn("x", ["€3", "4 EUR", "5"])).notices).toEqual([]);
});

describe("what is typed is read as the import read it", () => {
  const TEXT = "x;n;d;c|2,5;1;25/03/2024;red|1,375;2;26/03/2024;Red|-999;3;27/03/2024;red";
  const open = async () => (await read(TEXT, { missing: ["-999"], mergeCase: true })).table;
  const typeIn = (table: Table, column: string, text: string) =>
    cellsOf(
      editTable(table, {
        kind: "cells",
        rows: [0],
        columns: [column],
        texts: [[text]],
      }).columns.find(({ name }) => name === column)!,
    )[0];

  it.each([
    ["x", "1,375", 1.375],
    ["x", "1.375", 1375],
    ["x", "2.5", 2.5],
    ["x", "-999", null],
    ["n", "1,375", 1.375],
    ["d", "03/04/2024", "2024-04-03"],
    ["c", "RED", "red"],
    ["c", "-999", null],
  ])("in %s, %s is %s", async (column, text, cell) => {
    expect(typeIn(await open(), column, text)).toBe(cell);
  });

  it("and never in another order", async () => {
    const table = await open();
    expect(() => typeIn(table, "d", "03/25/2024")).toThrow("day first");
    const iso = (await read("d,n|2024-03-25,1")).table;
    expect(() => typeIn(iso, "d", "03/04/2024")).toThrow("the day or the month");
  });

  it("in a filter, after a copy, and through a change of type and back", async () => {
    const table = await open();
    expect([
      ...queryRows(table, { filters: [{ column: "x", test: "=", value: "1,375" }] }),
    ]).toEqual([1]);
    const [[copied]] = parseCells(
      copyCells(table, Int32Array.of(1), { top: 0, bottom: 1, left: 0, right: 1 }, false),
    );
    expect(typeIn(table, "x", copied)).toBe(1.375);
    const lone = (await read("x;y|1,375;0,5")).table;
    const text = editTable(lone, { kind: "type", column: "x", type: "text" });
    expect(
      first({ table: editTable(text, { kind: "type", column: "x", type: "number" }) }),
    ).toEqual([1.375]);
  });
});

describe("codes with a point", () => {
  it.each<[string, string[]]>([
    ["period", ["2024.09", "2024.10"]],
    ["Monat", ["10.2020", "11.2020"]],
    ["x", ["10.2020", "11.2020", "12.2020", "1.2021"]],
    ["x", times(30_000, (at) => `${2001 + Math.floor(at / 3000)}.${two((at % 12) + 1)}`)],
    ["Account No", ["4000.10", "4000.20", "4100"]],
  ])("keep their spelling under %s", async (name, cells) => {
    expect(first(await readColumn(name, cells))).toEqual(cells);
  });

  it.each<[string, string[]]>([
    ["eurusd", ["1.2010", "1.2020", "1.1990"]],
    ["period", ["2.50", "10.2020"]],
    ["year", ["2024.00", "2024.08", "2024.17"]],
    ["price", ["2010.05", "2011.10", "1999.12"]],
    ["account", ["4000.0", "4100.0"]],
    ["savings account", ["4000.10", "4100.25"]],
  ])("are not seen in the numbers under %s", async (name, cells) => {
    expect(first(await readColumn(name, cells))).toEqual(cells.map(Number));
  });

  it("do not make 1A2 a stray word beside 1E2", async () => {
    expect((await readColumn("x", ["1E2", "1E3", "2E1", "1A2"])).notices).toEqual([]);
  });
});
