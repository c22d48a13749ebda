import { ok } from "node:assert";
import { isDeepStrictEqual } from "node:util";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import { runRules } from "../../../core/usecases/runRules";
import { bestSeconds, type Figure } from "../harness";

const RULES = 100;
const ROWS = 1_000_000;
const REGIONS = ["north", "south", "east", "west", "centre", "coast", "hills", "islands"];

/** Tests and actions read nearly the same in both languages. The list is in an order that needs one pass. */
interface Shape {
  name: string;
  /** Type, name and initial value. */
  variables: [string, string, string?][];
  outputs: string[];
  rules: { tests: string[]; action: string; priority?: number }[];
  isShuffled?: boolean;
  /** Of the cells, this share is blank. */
  blanks?: number;
  /** Further blocks, and the same as JavaScript. */
  blocks?: [string, string];
}

const random = new Random(5);
const times = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));
const region = () => `region == "${REGIONS[random.below(8)]}"`;
const score = () => `score >= ${300 + random.below(500)}`;
const amount = () => `amount < ${1000 * (5 + random.below(45))}`;

const SHAPES: Shape[] = [
  {
    name: "independent",
    variables: [["Integer", "points", "0"]],
    outputs: ["points"],
    rules: times(RULES, (at) => ({
      tests: [region(), score(), amount()],
      action: `points = points + ${at + 1}`,
    })),
  },
  {
    name: "with priorities",
    variables: [["Double", "rate", "1.5"]],
    outputs: ["rate"],
    isShuffled: true,
    rules: times(RULES, (at) => ({
      tests: [score(), amount()],
      action: at % 2 ? `rate = rate * 1.0${1 + random.below(9)}` : `rate = rate - 0.0${at}`,
      priority: RULES - at,
    })),
  },
  ...[false, true].map((isShuffled): Shape => ({
    name: isShuffled ? "chained, in no order" : "chained",
    variables: [
      ...times(RULES - 20, (at): [string, string, string] => ["Boolean", `flag${at}`, "false"]),
      ["Integer", "points", "0"],
    ],
    outputs: ["points"],
    isShuffled,
    rules: times(RULES, (at) => {
      const earlier = () => `flag${20 * Math.floor(at / 20 - 1) + random.below(20)}`;
      return {
        tests: at < 20 ? [score(), amount()] : [earlier(), at % 2 ? score() : amount()],
        action: at < RULES - 20 ? `flag${at} = true` : `points = points + ${at}`,
      };
    }),
  })),
  {
    name: "5 % of the cells blank",
    variables: [
      ["Integer", "points", "0"],
      ["String", "decision", '"accept"'],
    ],
    outputs: ["points", "decision"],
    blanks: 0.05,
    rules: times(RULES, (at) => ({
      tests: [region(), score(), amount()],
      action: at % 5 ? `points = points + ${at}` : `decision = "${at % 2 ? "refer" : "decline"}"`,
    })),
  },
  {
    name: "with lists and tests of text",
    variables: [["Integer", "points", "0"]],
    outputs: ["points"],
    rules: times(RULES, (at) => {
      const word = () => REGIONS[random.below(8)];
      const tests = [
        `${JSON.stringify(times(3, word))}.contains(region)`,
        `region.startsWith("${word().slice(0, 2)}")`,
        `region.contains("${word().slice(-2)}")`,
      ];
      return { tests: [tests[at % 3], score(), amount()], action: `points = points + ${at}` };
    }),
  },
  {
    name: "with Decimals",
    variables: [["Decimal", "fee", "0"]],
    outputs: ["fee"],
    rules: times(RULES, (at) => ({
      tests: [region(), score(), amount()],
      action: `fee = fee + ${at / 4}`,
    })),
  },
  {
    name: "with calls and a list of reasons",
    variables: [
      ["Double", "fee", "0"],
      ["String[]", "reasons", "[]"],
    ],
    outputs: ["fee", "reasons"],
    blocks: [
      "Double share(Double rate) { : if (score > 700) then return amount * rate / 2; : return amount * rate; }",
      "const share = (rate) => (score > 700 ? amount * rate / 2 : amount * rate);",
    ],
    rules: times(RULES, (at) => ({
      tests: [region(), score(), amount()],
      action: at % 2 ? `fee = fee + share(0.0${at})` : `reasons.add("reason ${at}")`,
    })),
  },
];

function rulesetOf({ variables, outputs, rules, isShuffled, blocks }: Shape) {
  const lines = rules.map(({ tests, action, priority }, at) => ({
    text: `R${at}${priority ? ` [${priority}]` : ""}: if (${tests.join(" and ")}) then ${action};`,
    place: isShuffled ? random.next() : at,
  }));
  return `ruleset Points {
    variables {
      String region; Integer score; ${variables[0][0] === "Decimal" ? "Decimal" : "Double"} amount;
      ${variables.map(([type, name, initial]) => `${type} ${name}${initial ? ` = ${initial}` : ""};`).join(" ")}
    }
    inputs { region, score, amount };
    outputs { ${outputs.join()} };
    ${blocks?.[0] ?? ""}
    void process() using Forward {
      ${lines
        .sort((a, b) => a.place - b.place)
        .map(({ text }) => text)
        .join("\n")}
    }
  }`;
}

/** As a programmer would write it: locals, and one `if` after another. */
function functionOf({ variables, outputs, rules, blanks, blocks }: Shape) {
  const translate = (code: string) =>
    code
      .replace(
        /\[(.*)\]\.contains\(region\)/,
        (_, list: string) => `(region == ${list.replaceAll(",", " || region == ")})`,
      )
      .replace("amount <", blanks ? "amount != null && $&" : "$&")
      .replace(/[=!]=/g, "$&=")
      .replace(".contains(", ".includes(")
      .replace(".add(", ".push(");
  return new Function(
    "{ region, score, amount }",
    `${variables.map(([, name, initial = "null"]) => `let ${name} = ${initial};`).join(" ")}
    ${blocks?.[1] ?? ""}
    ${rules.map(({ tests, action }) => translate(`if (${tests.join(" && ")}) ${action};`)).join("\n")}
    return { ${outputs.join()} };`,
  ) as (row: object) => Record<string, unknown>;
}

function rowsWith(blanks: number) {
  const cell = <Cell>(value: Cell) => (blanks > 0 && random.next() < blanks ? null : value);
  const rows = times(ROWS, () => ({
    region: cell(REGIONS[random.below(8)]),
    score: cell(300 + random.below(550)),
    amount: cell(Math.round(random.between(0, 6_000_000)) / 100),
  }));
  return { rows, table: tableFromRows(rows) };
}

export async function* againstJavaScript(): AsyncIterable<Figure> {
  const whole = rowsWith(0);
  for (const shape of SHAPES) {
    const { rows, table } = shape.blanks ? rowsWith(shape.blanks) : whole;
    const source = rulesetOf(shape);
    let [ours, theirs]: Record<string, unknown>[][] = [];
    // Checking and compiling are part of the time.
    const seconds = await bestSeconds(() => (ours = runRules({ source, rows: table }).rows!));
    const plain = await bestSeconds(() => (theirs = rows.map(functionOf(shape))));
    const isSame = (a: unknown, b: unknown) =>
      a === b || (Array.isArray(a) && isDeepStrictEqual(a, b));
    ok(theirs.every((row, at) => shape.outputs.every((name) => isSame(row[name], ours[at][name]))));
    yield {
      name: `${RULES} Forward rules, ${shape.name}, over a million rows`,
      value: seconds / plain,
      unit: "× plain JavaScript's time",
      atMost: 3,
      detail: `${seconds.toFixed(2)} µs a row against ${plain.toFixed(2)} µs`,
    };
  }
}
