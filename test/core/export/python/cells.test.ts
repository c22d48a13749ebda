import { describe, expect, it } from "vitest";
import { ReckonError } from "../../../../core/base/errors";
import { Random } from "../../../../core/base/random";
import type { Preparation } from "../../../../core/data/preparation";
import { formulaTextReader, type Quantity, quantityReader } from "../../../../core/data/rawValues";
import type { ColumnInfo } from "../../../../core/data/table";
import { pythonModule } from "../../../../core/export/python/library";
import {
  categoryReaderOf,
  quantityReaderOf,
  textReaderOf,
} from "../../../../core/export/python/readers";
import type { CategoryInput } from "../../../../core/learning/model/model";
import { categoryFinder } from "../../../../core/learning/predict/encode";
import { readAs } from "../../../../core/rules/runtime/outside";
import { lacks } from "../../../support/peers";
import { runPython } from "../../../support/python";
import { scratchFolder } from "../../../support/scratch";

const scratch = scratchFolder();
const random = new Random(2);
const DRAWS = Number(process.env.RECKON_DRAWS ?? 2500);

const WRITTEN =
  `1|-1.5|1,5|1.200|1,200.50|1.200,50|12,34,567|1 200|1'200.5|.5|5.|.|1e3|1E-400|1e999|10%|2,5 %|(5)|$(1,200)|
300-|3,-|3,-- €|−80|１２．５|٣|US$ 5|CAD 12|CAD12|12 CZK|300 kr.|₹1,00,000|5 zł|-|$ -|– Kč|+7|007|02134|-999|
9007199254740993|0.12345678901234567890123|1_000|inf|0x10|true|TRUE|False|yes|N|on|| |NA|Na|n/a|NaN|Nan|?|null|#N/A|none|
2024-03-01|2024/3/1|2024-02-30|2024. 3. 1.|2024年3月1日|01/02/2024|13/02/2024|02/13/24|1.2.2024|1.2.10|98/12/31|05-05-05|
5 März 2024|1er août 24|3 de mayo de 2024|05-MAR-24|Mar 5, 2024|March 5th 24|2024-Mar-05|5 ju 2024|Tue, 5 Mar 2024 10:00:00 GMT|
Tue Mar 5 10:00:00 CET 2024|2024-03-01T09:30:00Z|2024-03-01 09:30:00.123456+05:30|2024-03-01 24:00|3/4/2023 2:05 PM|
2024-03-01T10:00:00+01:00[Europe/Paris]|2024-10-27 02:30 Europe/Berlin|2024-03-10 02:30 America/New_York|2024-03-01 10:00 Asia/Nowhere|
Mar 5, 2024 at 12:00 a.m. NST|0000-01-01|Jan-24|March 2024|Nov '65|45000|45000.5|20240131|20241341|1700000000|1700000000123|
9:30|2:05:30 PM|23:59:60|25:00|09:30+01:00|air|AIR| a ir |Plane|ｒａｉｌ|Öl|O\u0308L|__proto__`.split(
    /\|\n?/,
  );

function mutated(): string {
  const pick = (): string => WRITTEN[random.below(WRITTEN.length)];
  const [text, other] = [pick(), pick()];
  const [at, from] = [random.below(text.length + 1), random.below(other.length + 1)];
  const added = [other.slice(from, from + 1), other.slice(from), ..." \n\xa0\x1f0,."][
    random.below(9)
  ];
  return text.slice(0, at) + added + text.slice(at + random.below(2));
}

const CELLS = [
  ...[
    null,
    true,
    false,
    0,
    1,
    -999,
    2.5,
    1e21,
    1e-7,
    2 ** 53,
    45000,
    20240131,
    1700000000,
    86_400_000,
  ],
  ...WRITTEN,
  ...Array.from({ length: DRAWS }, mutated),
];

/** `read` gives undefined for a cell that it refuses. */
function expectSameReading(readers: [code: string, read: (cell: unknown) => unknown][]): void {
  const main = `
def attempt(read, cell):
    try:
        value = read(_plain(cell))
    except ReckonError:
        return "refused"
    return _decimal_text(value) if isinstance(value, Decimal) else value

cells = json.loads(__import__("pathlib").Path("cells.json").read_bytes(), parse_int=lambda x: int(x) if len(x) < 17 else float(x))
print(json.dumps([[attempt(read, cell) for cell in cells] for read in [${readers.map(([code]) => code).join(", ")}]]))`;
  scratch.write("cells.json", JSON.stringify(CELLS));
  const { stdout, stderr } = runPython(scratch.folder, [
    scratch.write("all.py", pythonModule("", [], [main], [])),
  ]);
  expect(stderr).toBe("");
  const answers = JSON.parse(stdout) as unknown[][];
  const wrong = readers.flatMap(([code, read], at) =>
    CELLS.flatMap((cell, row) => {
      const value = read(cell);
      const [expected, found] = [
        value === undefined ? "refused" : Number.isNaN(value) ? null : value,
        answers[at][row],
      ];
      return found === expected ? [] : JSON.stringify({ code, cell, expected, found });
    }),
  );
  expect(wrong.slice(0, 20)).toEqual([]);
}

const columnWith = (preparation: Preparation) => ({ name: "x", preparation }) as ColumnInfo;

describe.skipIf(lacks("python"))("Python reads raw cells as Reckon does", () => {
  it("for a model's numbers, dates and times", () => {
    const ways: [Quantity, Preparation][] = [
      ["number", {}],
      ["number", { decimal: ",", notation: "accounting", missing: ["-999", "none"] }],
      ["date", {}],
      ["date", { dateOrder: "dmy", lastYear: 2030, missing: ["2024-03-01"] }],
      ["date", { dateOrder: "mdy", notation: "months" }],
      ["day", { dateOrder: "ymd" }],
      ["time", { missing: ["25:00"] }],
    ];
    expectSameReading(
      ways.map(([type, how]) => [
        quantityReaderOf(columnWith(how), type),
        quantityReader(type, how),
      ]),
    );
  });

  it("for its categories, and the text of its formulas", () => {
    const categories = [
      "air",
      "AIR",
      "rail",
      "Öl",
      "Na",
      "NA",
      "02134",
      "2.5",
      "TRUE",
      "1e+21",
      "__proto__",
    ];
    const merges: Preparation["merges"] = [
      ["plane", "air"],
      ["n", "rail"],
      ["007", "gone"],
    ];
    const ways: Preparation[] = [
      {},
      { mergeCase: false, keepNa: true },
      { merges, missing: ["none", "2.5"] },
      { merges, mergeCase: true },
    ];
    expectSameReading(
      ways.flatMap((preparation) => {
        const input = { categories, preparation } as CategoryInput;
        const find = categoryFinder(input);
        return [
          [categoryReaderOf(input), (cell: unknown) => ((find(cell) ?? -1) < 0 ? NaN : find(cell))],
          [textReaderOf(columnWith(preparation)), formulaTextReader(preparation)],
        ] as Parameters<typeof expectSameReading>[0];
      }),
    );
  });

  it("for a ruleset's inputs", () => {
    expectSameReading(
      (["boolean", "integer", "double", "decimal", "string", "date"] as const).map((kind) => [
        `lambda cell: _${kind}_input("x", cell)`,
        (cell) => {
          try {
            const value = readAs(cell, { name: "x", type: { kind } });
            if (value instanceof Date) return value.getTime();
            return kind === "decimal" && value !== null ? String(value as number) : value;
          } catch (error) {
            if (error instanceof ReckonError) return undefined;
            throw error;
          }
        },
      ]),
    );
  });
});
