import { ok } from "node:assert";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import { runRules } from "../../../core/usecases/runRules";
import { bestSeconds, type Figure } from "../harness";

const RULES = 100;
const ROWS = 1_000_000;
const REGIONS = ["north", "south", "east", "west", "centre", "coast", "hills", "islands"];

/** Tests and actions read the same in both languages. The list is in an order that needs one pass. */
interface Shape {
  name: string;
  /** Type, name and initial value. */
  variables: [string, string, string?][];
  outputs: string[];
  rules: { tests: string[]; action: string; priority?: number }[];
  isShuffled?: boolean;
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
];

function rulesetOf({ variables, outputs, rules, isShuffled }: Shape) {
  const lines = rules.map(({ tests, action, priority }, at) => ({
    text: `R${at}${priority ? ` [${priority}]` : ""}: if (${tests.join(" and ")}) then ${action};`,
    place: isShuffled ? random.next() : at,
  }));
  return `ruleset Points {
    variables {
      String region; Integer score; Double amount;
      ${variables.map(([type, name, initial]) => `${type} ${name}${initial ? ` = ${initial}` : ""};`).join(" ")}
    }
    inputs { region, score, amount };
    outputs { ${outputs.join()} };
    void process() using Forward {
      ${lines
        .sort((a, b) => a.place - b.place)
        .map(({ text }) => text)
        .join("\n")}
    }
  }`;
}

/** As a programmer would write it: locals, and one `if` after another. */
function functionOf({ variables, outputs, rules }: Shape) {
  return new Function(
    "{ region, score, amount }",
    `${variables.map(([, name, initial = "null"]) => `let ${name} = ${initial};`).join(" ")}
    ${rules.map(({ tests, action }) => `if (${tests.join(" && ").replaceAll("==", "===")}) ${action};`).join("\n")}
    return { ${outputs.join()} };`,
  ) as (row: object) => Record<string, unknown>;
}

export async function* againstJavaScript(): AsyncIterable<Figure> {
  const rows = times(ROWS, () => ({
    region: REGIONS[random.below(8)],
    score: 300 + random.below(550),
    amount: Math.round(random.between(0, 6_000_000)) / 100,
  }));
  const table = tableFromRows(rows);
  for (const shape of SHAPES) {
    const source = rulesetOf(shape);
    let [ours, theirs]: Record<string, unknown>[][] = [];
    // Checking and compiling are part of the time.
    const seconds = await bestSeconds(() => (ours = runRules({ source, rows: table }).rows!));
    const plain = await bestSeconds(() => (theirs = rows.map(functionOf(shape))));
    ok(theirs.every((row, at) => shape.outputs.every((name) => row[name] === ours[at][name])));
    yield {
      name: `${RULES} Forward rules, ${shape.name}, over a million rows`,
      value: seconds / plain,
      unit: "× plain JavaScript's time",
      atMost: 3,
      detail: `${seconds.toFixed(2)} µs a row against ${plain.toFixed(2)} µs`,
    };
  }
}
