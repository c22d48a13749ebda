// Random row rulesets over domains so small that every input can be tried.
import { Random } from "../../core/base/random";
import { tableFromRows } from "../../core/data/rows";
import type { Table } from "../../core/data/table";

type Cell = null | boolean | number | string;

export interface RowRuleset {
  source: string;
  tables: Map<string, Table>;
  /** Each with the values that are tried, unknown among them. */
  inputs: { name: string; values: Cell[] }[];
  outputs: string[];
}

export interface DrawOptions {
  /** Only inputs with a declared domain, and Booleans, so that `everyRow` gives all that a run accepts. */
  closed?: boolean;
  /** Leaves out what can end in an error, lists, `catch` and changing priorities. */
  plain?: boolean;
}

const CLOSED: [declaration: string, values: Cell[]][] = [
  ["Discrete x = new Discrete(new Double[] {0, 1, 2.5, 4})", [0, 1, 2.5, 4]],
  ["Discrete y = new Discrete(new Double[] {-1, 0, 3})", [-1, 0, 3]],
  ['Categorical kind = new Categorical(new String[] {"a", "b", "c"})', ["a", "b", "c"]],
  ["Boolean flag", [true, false]],
];

const OPEN: [declaration: string, values: Cell[]][] = [
  ["Integer n", [-3, 0, 2, 2 ** 53 - 1]],
  ["Decimal price", [0.1, 0, 2.675]],
  ["String word", ["", "a", "12"]],
  ["Date day", ["2024-02-29", "2025-01-01T09:30:00"]],
];

const TABLES = new Map([
  [
    "rates",
    tableFromRows([
      { kind: "a", size: 0, rate: 0.1, since: "2024-02-29" },
      { kind: "b", size: 1, rate: null, since: "2023-12-31" },
      { kind: "a", size: 2.5, rate: 3, since: null },
    ]),
  ],
]);

const POLICIES = [
  "first",
  "unique",
  "any",
  "priority",
  "collect sum",
  "collect min",
  "collect max",
];
const LIST_POLICIES = ["collect", "rule order", "output order"];

/** Every row of the values that are tried. */
export function everyRow({ inputs }: Pick<RowRuleset, "inputs">): Record<string, Cell>[] {
  return inputs.reduce<Record<string, Cell>[]>(
    (rows, { name, values }) =>
      rows.flatMap((row) => values.map((value) => ({ ...row, [name]: value }))),
    [{}],
  );
}

/** By default `closed`. Each has at most 400 rows, and its rules have labels. */
export function drawRowRuleset(
  seed: number,
  { closed = true, plain = false }: DrawOptions = {},
): RowRuleset {
  const random = new Random(seed);
  const pick = <Item>(...items: Item[]): Item => items[random.below(items.length)];
  const either = (...ways: (false | (() => string))[]): string =>
    pick(...ways.filter((way) => way !== false))();
  const some = (least: number, most: number, draw: () => string): string[] =>
    Array.from({ length: least + random.below(most - least + 1) }, draw);
  const chance = (share: number): boolean => random.next() < share;

  const declared = closed
    ? random.shuffle([...CLOSED]).slice(0, pick(2, 3, 3, 4))
    : [...random.shuffle([...CLOSED]).slice(0, 1), ...random.shuffle([...OPEN]).slice(0, 2)];
  const inputs = declared.map(([declaration, values]) => ({
    name: declaration.split(" ")[1],
    values: [...values, null],
  }));
  const given = (...names: string[]): string[] =>
    names.filter((name) => inputs.some((input) => input.name === name));
  const rich = !plain;
  const labels: string[] = [];
  /** What the block that is being drawn can call or read. */
  let [callable, mayCall, locals] = [[] as string[], false, [] as string[]];

  const integer = (depth: number): string =>
    depth <= 0
      ? pick("0", "1", "2", "3", "count", "count", ...given("n", "n"))
      : either(
          () => integer(0),
          () => `(${integer(depth - 1)} ${pick("+", "-", "*")} ${integer(depth - 1)})`,
          rich && (() => `(${integer(depth - 1)} % ${pick("2", "count", ...given("n"))})`),
          rich && (() => `trunc(${integer(depth - 1)} / ${pick("2", "count", ...given("n"))})`),
          () => `${pick("round", "floor")}(${pick(double(depth - 1), decimal(depth - 1))})`,
          () => `coalesce(${integer(depth - 1)}, 1)`,
          rich && (() => pick("notes.size()", 'notes.indexOf("low")', `length(${text(0)})`)),
          ...given("day").map(
            () => () => pick("day.month()", 'daysBetween(date("2024-02-27"), day)'),
          ),
        );
  const double = (depth: number): string =>
    depth <= 0
      ? pick("0.5", "2.0", "level", ...given("x", "y"), ...given("x", "y"), ...locals)
      : either(
          () => double(0),
          () => `(${double(depth - 1)} ${pick("+", "-", "*")} ${pick(double, integer)(depth - 1)})`,
          rich && (() => `${pick("", "orNull")}(${double(depth - 1)} / ${double(0)})`),
          () => `${pick("min", "max")}(${double(depth - 1)}, ${double(0)})`,
          () => `(${test(depth - 1)} ? ${double(depth - 1)} : ${double(0)})`,
          () =>
            `(Double) rates.lookup(${pick(`"kind", ${text(0)}`, `"size", ${double(0)}`)}, "rate")`,
          rich &&
            (() =>
              `[${double(0)}, ${double(0)}, 1.5].${pick("min()", "max()", `get(${integer(0)})`)}`),
          mayCall && (() => `part(${double(depth - 1)})`),
        );
  const decimal = (depth: number): string =>
    depth <= 0
      ? pick("total", `toDecimal(${pick("0.1", "3", ...given("x"))})`, ...given("price", "price"))
      : either(
          () => decimal(0),
          () => `(${decimal(depth - 1)} ${pick("+", "-", "*")} ${pick("0.2", "3", decimal(0))})`,
          () => `(${decimal(depth - 1)} / ${rich ? pick("3", decimal(0)) : "4"})`,
          () => `${pick("round", "roundEven")}(${decimal(depth - 1)}, ${pick(1, 2)})`,
          () => pick(`max(${decimal(depth - 1)}, 0.3)`, `abs(${decimal(depth - 1)})`),
        );
  const text = (depth: number): string =>
    depth <= 0
      ? pick('"low"', '"high"', '"a"', "verdict", ...given("kind", "kind", "word"))
      : either(
          () => text(0),
          () => text(0),
          () => `(${test(depth - 1)} ? ${text(0)} : ${text(0)})`,
          rich && (() => `(${text(0)} + ${pick(text, integer, decimal)(0)})`),
          rich && (() => pick('notes.join("+")', "notes.last()")),
          ...given("word").map(
            () => () => pick("word.charAt(1)", "word.toUpperCase()", 'word.split("").first()'),
          ),
        );
  const sign = (): string => pick("<", "<=", ">", ">=", "==", "!=");
  const fromInput = (): string => {
    const { name, values } = pick(...inputs);
    const value = pick(...values.slice(0, -1));
    if (name === "flag") return pick("flag", "not flag");
    if (name === "day") return `day ${sign()} date("${value}")`;
    return `${name} ${typeof value === "string" ? pick("==", "!=") : sign()} ${JSON.stringify(value)}`;
  };
  const test = (depth: number): string =>
    depth <= 0
      ? either(
          fromInput,
          fromInput,
          fromInput,
          () => `${pick("verdict", "level", pick(...inputs).name)} ${pick("==", "!=")} null`,
          () => `${pick("count", "level", "total")} ${sign()} ${pick(0, 1, 2)}`,
          () => `verdict ${pick("==", "!=")} ${pick('"low"', '"high"')}`,
        )
      : either(
          () => test(0),
          () => test(0),
          () => `(${some(2, 3, () => test(depth - 1)).join(pick(" and ", " and ", " or "))})`,
          () => `(${test(depth - 1)} and ${test(0)})`,
          () => `not (${test(depth - 1)})`,
          () =>
            `${pick(double, integer, decimal)(depth)} ${pick("<", "<=", ">", ">=")} ${pick("1", "0.3", integer(0))}`,
          () => `${rich ? pick("notes", '["a", "low"]') : '["a", "low"]'}.contains(${text(0)})`,
          rich &&
            labels.length > 0 &&
            mayCall &&
            chance(0.3) &&
            (() => `hasFired(${pick(...labels)})`),
        );

  const action = (depth: number): string =>
    either(
      () => `verdict = ${pick('"low"', '"high"', text(1))};`,
      () => `verdict = ${pick('"low"', '"high"')};`,
      () => `count = ${pick("count + 1", integer(1))};`,
      () => `level = ${double(pick(0, 1, 2))};`,
      () => `total = ${decimal(pick(1, 2))};`,
      rich &&
        (() =>
          pick(
            `notes.add(${text(0)});`,
            `notes.add("low");`,
            `grade = ${text(0)};`,
            "notes.clear();",
          )),
      depth > 0 &&
        (() =>
          `if (${test(1)}) then ${actions(depth - 1)}${pick("", ` else ${actions(depth - 1)}`)}`),
      callable.length > 0 && (() => `${pick(...callable)}();`),
      chance(0.3) &&
        (() =>
          pick("halt();", "return;", `println(${text(1)});`, rich ? 'fail("no");' : "halt();")),
    );
  const actions = (depth: number): string => `{ ${some(1, 2, () => action(depth)).join(" ")} }`;
  const label = (): string => labels[labels.push(`R${labels.length + 1}`) - 1];

  function block(name: string): string {
    const engine = pick("Script", "Forward", "Forward", "MutEx", "Policy");
    const settings = {
      Forward: pick("", "", "", "(ARL.ControlStrategy = ARL.FIRE_ONE)", "(ARL.FireN = 2)"),
      Policy: pick("", "(ARL.ControlStrategy = ARL.FIRE_ALL)"),
    }[engine];
    const varies = rich && chance(0.15);
    const rule = (): string => {
      const priority =
        engine === "Script"
          ? ""
          : pick("", "", " [2]", " [5]", varies ? ` [${pick(integer, double)(0)}]` : "");
      if (chance(0.15)) return `${label()}: ${actions(1)}`;
      const [condition, then] = [test(pick(0, 1, 1, 2)), actions(1)];
      const hasElse = ["Script", "Forward"].includes(engine) && chance(0.25);
      const body =
        engine === "Policy"
          ? `preconditions (${condition}) decisions ${then}`
          : `if (${condition}) then ${then}${hasElse ? ` else ${actions(0)}` : ""}`;
      return `${chance(0.05) ? "disabled " : ""}${label()}${priority}: ${body}`;
    };
    const rules = some(2, 5, rule);
    if (name === "process")
      rules.splice(pick(0, rules.length), 0, ...callable.map((each) => `${label()}: ${each}();`));
    return `  void ${name}() using ${engine}${settings ?? ""} {\n    ${rules.join("\n    ")}\n  }`;
  }

  function table(name: string): string {
    const policy = pick(
      ...POLICIES.filter((each) => rich || !["unique", "any"].includes(each)),
      "collect count",
      ...(rich ? LIST_POLICIES : []),
    );
    const columns = random.shuffle(inputs.filter((input) => input.name !== "day")).slice(0, 2);
    const cell = ({ name, values }: (typeof inputs)[number]): string => {
      const [a, b] = [0, 1].map(() => JSON.stringify(pick(...values.slice(0, -1))));
      if (name === "flag") return pick("-", a, a);
      if (typeof values[0] === "string") return pick("-", a, `not ${a}`, `${a}, ${b}`);
      return pick(
        "-",
        a,
        `< ${a}`,
        `>= ${a}`,
        `[${Math.min(+a, +b)}..${Math.max(+a, +b)}]`,
        "null",
      );
    };
    const isText = !/collect \w/.test(policy);
    const target = LIST_POLICIES.includes(policy)
      ? "notes"
      : isText
        ? "verdict"
        : pick("total", "level");
    const listed = policy === "priority" || policy === "output order" ? " in high, low, a" : "";
    const output = (): string =>
      isText
        ? pick("low", "high", "a", rich ? `= ${text(0)}` : "low")
        : pick("0.1", "2", `= ${double(0)}`);
    const rows = some(
      2,
      4,
      () => `| ${label()} | ${columns.map(cell).join(" | ")} | ${output()} |`,
    );
    const fallback = pick("", "", isText ? " default a" : " default 1");
    const heading = `| | ${columns.map((column) => column.name).join(" | ")} | -> ${target}${listed}${fallback} |`;
    return `  table ${name} ${policy} {\n    ${[heading, ...rows].join("\n    ")}\n  }`;
  }

  const blocks: string[] = [];
  if (chance(0.4)) {
    locals = ["p", "p"];
    const early = `${label()}: if (${test(1)}) then return ${double(1)};`;
    blocks.push(
      `  Double part(Double p) {\n    ${early}\n    ${label()}: if (p > 0) then return ${double(1)};\n  }`,
    );
    [mayCall, locals] = [true, []];
  }
  for (const name of ["first", "second"].slice(0, pick(0, 1, 1, 2)).map((each) => `${each}Step`)) {
    blocks.push(pick(table, table, block)(name));
    callable = [...callable, name];
  }
  blocks.push(block("process"));
  callable = [];
  if (chance(0.15)) blocks.push(block(pick("preProcess", "postProcess", "init")));
  if (rich && chance(0.15)) blocks.push(`  void catch() {\n    ${label()}: ${actions(0)}\n  }`);

  const outputs = ["verdict", "count", "level", "total", ...(rich ? ["notes", "grade"] : [])];
  const variables = [
    ...declared.map(([declaration]) => declaration),
    'Table rates = new Table("rates")',
    `String verdict${pick("", "", ' = "a"')}`,
    "Integer count = 0",
    `Double level${pick("", " = 1")}`,
    "Decimal total = 0.1",
    ...(rich
      ? [
          "String[] notes = []",
          'Categorical grade = new Categorical(new String[] {"low", "high", "a"})',
        ]
      : []),
  ];
  const source = [
    `ruleset Drawn${seed} {`,
    `  variables {\n    ${variables.join(";\n    ")};\n  }`,
    `  inputs { ${inputs.map(({ name }) => name).join(", ")} };`,
    `  outputs { ${outputs.join(", ")} };`,
    ...blocks,
    "}",
  ].join("\n");
  return { source, tables: TABLES, inputs, outputs };
}
