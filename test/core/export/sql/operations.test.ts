import { expect, it } from "vitest";
import { exactJson } from "../../../../core/base/longDecimal";
import { Random } from "../../../../core/base/random";
import type { Call, Formula } from "../../../../core/formula/formula";
import { patternAt } from "../../../../core/formula/operations/operation";
import {
  type OperationName,
  operationOf,
  OPERATIONS,
} from "../../../../core/formula/operations/table";
import { constantFor, evaluatorOf } from "../../../../core/rules/analysis/flatten/evaluate";
import type { FlatInput } from "../../../../core/rules/analysis/flatten/flat";
import { COLUMN_TYPES } from "../../../../core/rules/analysis/flatten/graph";
import type { Database } from "../../../support/databases";
import {
  answersOf,
  columnsOf,
  inEachDatabase,
  isBeyond,
  isRefusal,
  isSame,
  rulesOf,
} from "./support";

type Kind = FlatInput["type"];

const VALUES: Record<Kind, unknown[]> = {
  boolean: [true, false],
  integer: [0, 0, 1, 1, 2, 2, 3, 5, -1, -2, -7, 12, 29, 2024, 2 ** 53 - 1, 28059810762433, 321],
  double: [
    0,
    1,
    2,
    3,
    -1,
    -8,
    0.1,
    0.5,
    -2.5,
    1.005,
    1.15 * 3,
    2.675,
    0.125,
    1000,
    1234.5678,
    1e-7,
    0.1 + 0.2,
    1e16,
    1.5e21,
    -1e100,
  ],
  decimal: [
    0,
    1,
    2,
    3,
    -7,
    0.1,
    -2.5,
    0.5,
    2.675,
    19.99,
    0.000125,
    1250,
    "12345678901.234567",
    "0.12345678901234567890123",
  ],
  string: [
    "",
    " ",
    "a",
    "A",
    "b",
    "ab",
    "aba",
    "aaa",
    " a,b\t",
    ",",
    "a,b,",
    "12",
    "-2.50",
    "1e3",
    "$5",
    "it's \\ ${x} %_",
    "Éß",
    "é😀",
    "2024-02-29",
    "2023-02-29",
    "2024-03-01 10:30:05.25+02:00",
  ],
  date: [
    "2024-02-29",
    "2023-12-31T23:59:59",
    "2025-03-04T10:30:00.250",
    "1969-12-31T12:00:00",
    "1900-03-01",
    "2000-01-31",
  ],
};
/** In a column, which is where they can be too large for a sum or a product. PostgreSQL stops at that. */
const EXTREMES = [1e308, -1e308, 1e-300];
const KINDS: Record<string, Kind[]> = {
  T: ["double", "string", "decimal", "date", "boolean"],
  any: ["double", "string"],
  ...{
    number: ["double"],
    flag: ["boolean"],
    text: ["string"],
    decimal: ["decimal"],
    date: ["date"],
    day: ["date"],
    time: ["integer"],
  },
};
/** Their numbers are Integers, from this argument on. */
const WHOLE_FROM = [
  /Integers$|^date$|^dateAt$|Decimal$|^(indexOf|repeat|charAt|substring|piece|addMonths|addYears)$/,
  /^(round|roundEven|format)$/,
];
/** Libraries differ in their last digit. */
const INEXACT = /^(log.*|exp|a?(sin|cos|tan)h?|atan2|pow|cbrt|hypot)$/;

const NARROW = [
  "divideDecimals",
  "format",
  "formatDecimal",
  "powDecimals",
  "roundDecimal",
  "roundEvenDecimal",
];
/** With columns for all their arguments. */
const REFUSED = {
  postgres: ["format", "powDecimals"],
  duckdb: NARROW,
  spark: NARROW,
  sqlite: [...NARROW, "lastIndexOf", "lastPiece", "multiplyDecimals", "piece"],
};

const names = (Object.keys(OPERATIONS) as OperationName[]).filter(
  (op) => operationOf({ op }).row ?? operationOf({ op }).exact,
);
const { decision: frame } = rulesOf(
  "ruleset One { variables { Object answer; } outputs { answer }; void process() { } }",
);

function signaturesOf(op: OperationName): Kind[][] {
  const operation = operationOf({ op });
  const { takes, optional = 0, rest } = operation;
  const counts = new Set([takes.length - optional, takes.length + (rest ? 1 : 0)]);
  const free = KINDS[takes.find((each) => KINDS[each].length > 1) ?? "flag"].filter(
    (kind) => kind !== "boolean" || !/^[lg][te]$/.test(op),
  );
  return [...counts].flatMap((count) =>
    free.map((kind) =>
      Array.from({ length: count }, (_, at) => {
        const kinds = KINDS[patternAt(operation, at)];
        if (kinds.length > 1) return kind;
        return kinds[0] === "double" && WHOLE_FROM.some((ops, from) => at >= from && ops.test(op))
          ? "integer"
          : kinds[0];
      }),
    ),
  );
}

/** Gives the share of the rows that the database declined, or nothing if it refuses the formula. */
async function compare(database: Database, kinds: Kind[], build: (columns: Formula[]) => Call) {
  const inputs = kinds.map((type, at) => ({ name: `x${at}`, type }));
  const formula = build(
    inputs.map(({ name, type }) => ({ column: name, type: COLUMN_TYPES[type] })),
  );
  const decision = {
    ...frame,
    flat: { ...frame.flat, inputs, values: { answer: formula }, compounds: {} },
  };
  const random = new Random(1);
  const mayOverflow = database.dialect !== "postgres" && !/^(sin|cos|tan)$/.test(formula.op);
  const pools = kinds.map((kind) => [
    ...VALUES[kind],
    null,
    ...(kind === "double" && mayOverflow ? EXTREMES : []),
  ]);
  const rows = Array.from({ length: [1, pools[0]?.length][kinds.length] ?? 200 }, (_, row) =>
    Object.fromEntries(
      pools.map((pool, at) => [
        `x${at}`,
        pool[at === 0 ? row % pool.length : random.below(pool.length)],
      ]),
    ),
  );
  const found = await answersOf(database, decision, columnsOf(decision), rows).catch(
    (error: unknown) => {
      if (!isRefusal(error)) throw error;
    },
  );
  if (!found) return undefined;
  const evaluate = evaluatorOf(decision.flat);
  const { gives } = operationOf(formula);
  const type = gives === "T" ? kinds.at(-1) : gives;
  const wrong = found.flatMap((row, at) => {
    const wanted = evaluate(rows[at]).json(formula);
    const agrees =
      row.reckon_error === null &&
      isSame(row.answer, wanted, type, INEXACT.test(formula.op) ? 1e-14 : 0);
    return agrees || isBeyond(row)
      ? []
      : exactJson([rows[at], row.answer, row.reckon_error, "is not", wanted]);
  });
  expect.soft(wrong.slice(0, 3), JSON.stringify(formula)).toEqual([]);
  return found.filter(isBeyond).length / rows.length;
}

inEachDatabase((database) => {
  it.each(names)("computes %s as JavaScript does", async (op) => {
    for (const kinds of signaturesOf(op)) {
      const declined = await compare(database, kinds, (args) => ({ op, args }));
      expect(declined === undefined, "refused").toBe(REFUSED[database.dialect].includes(op));
      expect(declined ?? 0, "declined").toBeLessThan(/remainder|floorMod/.test(op) ? 0.7 : 0.45);
    }
  });

  const exactly = (value: number) => constantFor({ name: "", type: "decimal" }, value);
  const FIXED: [OperationName, Kind, Formula[]][] = [
    ...(["round", "roundEven", "format"] as const).map(
      (op) => [op, "double", [0, 1, 2, -1]] as never,
    ),
    ...(["roundDecimal", "roundEvenDecimal", "formatDecimal"] as const).map(
      (op) => [op, "decimal", [0, 2, 7, -1]] as never,
    ),
    ["multiplyDecimals", "decimal", [exactly(0.19)]],
    ["divideDecimals", "decimal", [exactly(-8)]],
    ["isIn", "string", [{ text: "it's \\ ${x} %_" }, { text: " a,b\t" }, { unknown: "text" }]],
  ];
  it.each(FIXED)("computes %s with a constant", async (op, kind, constants) => {
    for (const constant of constants)
      expect(await compare(database, [kind], ([x]) => ({ op, args: [x, constant] }))).toBeLessThan(
        0.35,
      );
  });

  it.each(["roundDecimal", "roundEvenDecimal", "floorDecimal", "ceilDecimal"] as const)(
    "takes %s of a quotient",
    async (op) => {
      const places = op.startsWith("round") ? [2] : [];
      const build = (args: Formula[]): Call => ({
        op,
        args: [{ op: "divideDecimals", args }, ...places],
      });
      expect(await compare(database, ["decimal", "decimal"], build)).toBeLessThan(0.3);
    },
  );
});
