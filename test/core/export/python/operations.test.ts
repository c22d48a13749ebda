import { describe, expect, it } from "vitest";
import { Random } from "../../../../core/base/random";
import { pythonModule } from "../../../../core/export/python/library";
import { exactFunctionOf } from "../../../../core/formula/exactRow";
import { type Call, type Scalar, typeOf } from "../../../../core/formula/formula";
import { patternAt } from "../../../../core/formula/operations/operation";
import {
  type OperationName,
  operationOf,
  OPERATIONS,
} from "../../../../core/formula/operations/table";
import { printPython } from "../../../../core/formula/python/writer";
import { lacks } from "../../../support/peers";
import { runPython } from "../../../support/python";
import { scratchFolder } from "../../../support/scratch";

const scratch = scratchFolder();
const random = new Random(1);
const DRAWS = Number(process.env.RECKON_DRAWS ?? 250);

const WHOLE = [
  0, 1, 2, 3, 4, -1, -2, -7, 12, 13, 20, 21, 29, 31, 59, 60, 101, 400, -400, 2024, 1e6,
];
const VALUES = {
  whole: WHOLE,
  integer: [...WHOLE, 2 ** 53 - 1, 1 - 2 ** 53, 2 ** 52, 94906267],
  // prettier-ignore
  number: [...WHOLE, 0.1, 0.5, -0.5, 1.5, -2.5, 1.005, 2.675, 0.49999999999999994, 27, 1e-7, 1.5e-6,
    1e15 + 0.5, 1e16, 123456789012345680000, 1e21, 1.5e300, -1e308, 5e-324],
  // prettier-ignore
  decimal: [0, 1, 2, 3, -1, 0.1, 0.5, -2.5, 2.675, 150, 1e16, 1e21, 1e-7, 1e300, -1e-300,
    "0.12345678901234567890123", "9007199254740993", "-12345678901234567890.5"],
  // prettier-ignore
  text: ["", " ", "a", "A", "aa", " a,b ", ",", "12", "-2.50", "$1,200", "9007199254740993", "1e400", "é😀",
    "😀", "\ud83d", "\ude00", "\uffff", "İß", "ΟΔΟΣ", "\x1f\x85", "\ufeffa\xa0", "2024-02-29", "3 Mar 24 10:00 CET"],
  flag: [0, 1],
  // prettier-ignore
  date: [...["2024-02-29", "2023-12-31T23:59:59Z", "2025-01-31T10:30:00.250Z", "1969-12-31T12:00Z",
    "1900-03-01", "0000-02-29", "9999-12-31", "-000050-06-01", "+020000-01-31"].map(Date.parse), 0],
  day: [0, 86_400_000],
  time: [0, 3_600_000],
};
type Kind = keyof typeof VALUES;

/** The language gives these only whole numbers, from the second argument on. */
const COUNTING = /^(round|format|repeat|charAt|substring|piece$|indexOf|addMonths|addYears)/;
/** Each library has its own last digit for these. */
const INEXACT = /^(a?(sin|cos|tan)|log|exp|pow$|cbrt|hypot)/;

function kindsOf(op: OperationName): Kind[][] {
  const operation = operationOf({ op });
  const { takes, optional = 0, rest } = operation;
  const counts = Array.from({ length: optional + 1 }, (_, less) => takes.length - less);
  const frees: Kind[] = takes.some((each) => each === "T" || each === "any")
    ? ["number", "text", "decimal", "flag"]
    : ["number"];
  return [...counts, ...(rest ? [takes.length + 1] : [])].flatMap((length) =>
    frees.map((free) =>
      Array.from({ length }, (_, at): Kind => {
        const pattern = patternAt(operation, at);
        if (pattern !== "number") return pattern === "T" || pattern === "any" ? free : pattern;
        if (op.endsWith("Integers")) return "integer";
        return op === "date" || (at > 0 && COUNTING.test(op)) ? "whole" : "number";
      }),
    ),
  );
}

function drawn(op: OperationName, kinds: Kind[], areKnown: boolean) {
  const types = kinds.map((kind) => (kind === "whole" || kind === "integer" ? "number" : kind));
  const args = types.map((type, at) => ({
    column: `x${at}`,
    ...(type !== "day" && type !== "time" && { type }),
  }));
  const call: Call = { op, args };
  const known = new Set(areKnown ? args.map(({ column }) => column) : []);
  const code = printPython(call, { column: (name) => name, assign: String, known });
  const pick = (kind: Kind): Scalar => {
    if (!areKnown && random.below(10) === 0) return NaN;
    if (op === "date" && random.below(4) > 0) return 1 + random.below(12);
    const value = VALUES[kind][random.below(VALUES[kind].length)];
    return op === "repeat" && value === 1e6 ? 1e9 : value;
  };
  const rows = Array.from({ length: areKnown ? 30 : DRAWS }, () => kinds.map(pick));
  return {
    op,
    call,
    types,
    rows,
    code: `lambda ${args.map(({ column }) => column).join(", ")}: ${code}`,
  };
}

describe.skipIf(lacks("python"))("in Python", () => {
  it("every operation gives what its JavaScript gives", () => {
    const names = Object.keys(OPERATIONS) as OperationName[];
    const cases = names
      .filter((op) => operationOf({ op }).row ?? operationOf({ op }).exact)
      .flatMap((op) =>
        kindsOf(op).flatMap((kinds) => [false, true].map((known) => drawn(op, kinds, known))),
      );
    const main = `
def given(kind, value):
    return None if value is None else {"text": str, "flag": bool, "decimal": lambda x: Decimal(str(x))}.get(kind, float)(value)

def shown(value):
    return [type(value).__name__, _decimal_text(value) if isinstance(value, Decimal) else value]

decimal.getcontext().prec = 3
print(json.dumps([
    [shown(form(*map(given, case["types"], row))) for row in case["rows"]]
    for form, case in zip([${cases.map(({ code }) => code).join(",\n")}], json.loads(__import__("pathlib").Path("cases.json").read_bytes()))
]))`;
    scratch.write("cases.json", JSON.stringify(cases));
    const { stdout, stderr } = runPython(scratch.folder, [
      scratch.write("all.py", pythonModule("", [], [main], [])),
    ]);
    expect(stderr).toBe("");
    const answers = JSON.parse(stdout) as [string, unknown][][];
    const wrong = cases.flatMap(({ op, call, rows }, at) => {
      const [compute, type] = [exactFunctionOf(call), typeOf(call)];
      return rows.flatMap((args, row) => {
        const value = compute(args);
        const held = {
          flag: ["bool", value === 1],
          text: ["str", value],
          decimal: ["Decimal", String(value)],
        }[type as string];
        const expected = Number.isNaN(value) ? ["NoneType", null] : (held ?? ["float", value]);
        const found = answers[at][row];
        const isNear = INEXACT.test(op) && Math.abs(Number(found[1]) / Number(value) - 1) < 1e-15;
        return found[0] === expected[0] && (found[1] === expected[1] || isNear)
          ? []
          : JSON.stringify({ op, args, expected, found });
      });
    });
    expect([...new Set(wrong)].slice(0, 30)).toEqual([]);
  });
});
