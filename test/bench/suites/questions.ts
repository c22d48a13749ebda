import { rmSync, writeFileSync } from "node:fs";
import { Random } from "../../../core/base/random";
import type {
  Agreement,
  Finding,
  GeneratedCases,
  GuaranteeResult,
} from "../../../core/usecases/questions/answers";
import { NODE, RECKON } from "../../support/cli";
import { benchPath, type Figure, timeProcess } from "../harness";

const RULES = 200;
const KINDS = ["a", "b", "c", "d", "e"];
const named = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, at) => prefix + at);
const [amounts, counts, prices] = [named("amount", 6), named("count", 5), named("price", 3)];
const [kinds, flags] = [named("kind", 3), named("flag", 3)];
const INPUTS = [...amounts, ...counts, ...prices, ...kinds, ...flags];
const DECLARATIONS = [
  ...amounts.map((name) => `Double ${name};`),
  ...counts.map((name) => `Integer ${name};`),
  ...prices.map((name) => `Decimal ${name};`),
  ...kinds.map(
    (name) => `Categorical ${name} = new Categorical(${KINDS.map((kind) => `"${kind}"`).join()});`,
  ),
  ...flags.map((name) => `Boolean ${name};`),
].join(" ");

/** `input operator value`. */
type Test = [string, string, string];

function drawTests(random: Random, count: number): Test[] {
  return random
    .shuffle([...INPUTS])
    .slice(0, count)
    .map((input) => {
      if (flags.includes(input)) return [input, "==", String(random.next() < 0.5)];
      if (kinds.includes(input)) return [input, "==", `"${KINDS[random.below(KINDS.length)]}"`];
      const limit = counts.includes(input) ? 1 + random.below(20) : 50 * (1 + random.below(200));
      return [input, ["<", "<=", ">", ">="][random.below(4)], String(limit)];
    });
}

const condition = (tests: Test[]) => tests.map((test) => test.join(" ")).join(" and ");

const ruleset = (variables: string, outputs: string, blocks: string) => `ruleset Bench {
  variables { ${DECLARATIONS} ${variables} String decision = "none"; }
  inputs { ${INPUTS.join()} };
  outputs { ${outputs} };
  ${blocks}
  guarantees {
    Plain: decision != "odd";
    Decided: amount0 != null implies decision != null;
  }
}`;

/** In each, the rule `Last` can fire, and `Never` cannot, for a reason that lies in other rules. */
const SHAPES: Record<string, (random: Random) => string> = {
  Script(random) {
    const scoring = named("R", RULES - 3).map(
      (label) =>
        `${label}: if (${condition(drawTests(random, 3))}) then points = points + ${1 + random.below(9)};`,
    );
    return ruleset(
      "Integer points = 0;",
      "points, decision",
      `void process() {
        ${scoring.join("\n")}
        Big: if (amount0 > 9000) then decision = "refer";
        Last: if (points >= 110 and decision == "none") then decision = "accept";
        Never: if (decision == "accept" and amount0 > 9500) then decision = "odd";
      }`,
    );
  },
  "chained Forward"(random) {
    const [layers, width] = [4, 10];
    const marks = Array.from({ length: layers }, (_, layer) => named(`mark${layer}_`, width));
    const chain = named("R", RULES - 3).map((label, at) => {
      const layer = at % layers;
      const earlier = layer > 0 ? `${marks[layer - 1][random.below(width)]} and ` : "";
      const action = `${marks[layer][random.below(width)]} = true;`;
      return `${label} [${1 + random.below(5)}]: if (${earlier}${condition(drawTests(random, 2))}) then ${action}`;
    });
    return ruleset(
      `${marks
        .flat()
        .map((mark) => `Boolean ${mark} = false;`)
        .join(" ")} Boolean isBig = false;`,
      `decision, ${marks[3].join()}`,
      `void process() using Forward {
        ${chain.join("\n")}
        Big: if (amount0 > 9000 and mark3_0) then isBig = true;
        Last: if (mark3_1 and mark3_2 and mark3_3 and mark3_4) then decision = "accept";
        Never: if (isBig and amount0 < 8000) then decision = "odd";
      }`,
    );
  },
  table(random) {
    const row = (label: string, tests: Test[], decision: string) => {
      const cellOf = (input: string) => {
        const [, operator, value] = tests.find(([name]) => name === input) ?? [];
        return operator === "==" ? value : operator ? `${operator} ${value}` : "-";
      };
      return `| ${label} | ${INPUTS.map(cellOf).join(" | ")} | "${decision}" |`;
    };
    const rows = named("R", RULES - 4).map((label) =>
      row(label, drawTests(random, 6), `band ${random.below(12)}`),
    );
    return ruleset(
      "",
      "decision",
      `table process first {
        | | ${INPUTS.join(" | ")} | -> decision |
        ${rows.join("\n")}
        ${row(
          "Big",
          [
            ["amount0", ">", "9000"],
            ["flag0", "==", "true"],
          ],
          "refer",
        )}
        ${row(
          "Bigger",
          [
            ["amount0", ">", "9500"],
            ["flag0", "==", "false"],
          ],
          "refer",
        )}
        ${row(
          "Never",
          [
            ["amount0", ">", "9600"],
            ["flag0", "==", "true"],
          ],
          "odd",
        )}
        ${row(
          "Last",
          [
            ["amount0", "<=", "4200"],
            ["count0", ">=", "15"],
          ],
          "accept",
        )}
      }`,
    );
  },
};

const ROW = INPUTS.flatMap((input) => {
  const value = flags.includes(input)
    ? "false"
    : kinds.includes(input)
      ? "a"
      : counts.includes(input)
        ? 10
        : 5000;
  return ["--set", `${input}=${value}`];
});

type Answer = Partial<Finding & Agreement & GeneratedCases & { guarantees: GuaranteeResult[] }>;

/** The time ran out, which is a miss. Any other unexpected answer is a fault. */
const isOpen = ({ proven, guarantees, notFound }: Answer) =>
  proven === false || guarantees?.every(({ holds }) => holds) || notFound?.includes("Never");

export async function* measure(): AsyncIterable<Figure> {
  for (const [shape, draw] of Object.entries(SHAPES)) {
    const source = draw(new Random(20));
    const write = (name: string, text: string) => {
      const path = benchPath(`questions-${shape.replace(" ", "-")}-${name}.arl`);
      writeFileSync(path, text);
      return path;
    };
    const file = write("old", source);
    // For a whole number, `> 7` is `>= 8`.
    const reworded = source.replace(/(count\d|\|) > (\d\d?)\b(?! ?\d)/g, (all, before, limit) =>
      Number(limit) <= 20 ? `${before} >= ${Number(limit) + 1}` : all,
    );
    const shifted = source.replace(/(R19\d.*?[<>])=/, "$1");
    if ([reworded, shifted].includes(source)) throw new Error(`${shape} was not edited.`);
    const cases = benchPath("questions-cases.json");
    rmSync(cases, { force: true });
    const questions: [string, string[], (answer: Answer) => unknown][] = [
      ["find", ["find", file, "--rule", "Last"], ({ found }) => found],
      [
        "find, impossible",
        ["find", file, "--rule", "Never"],
        ({ found, proven }) => !found && proven,
      ],
      [
        "smallest change",
        ["find", file, "--rule", "Last", ...ROW, "--change", "amount0,amount1,count0,price0,kind0"],
        ({ proven }) => proven,
      ],
      [
        "compare, the same",
        ["compare", file, write("reworded", reworded)],
        ({ same, proven }) => same && proven,
      ],
      [
        "compare, one boundary moved",
        ["compare", file, write("shifted", shifted)],
        ({ same }) => !same,
      ],
      [
        "guarantees",
        ["test", file],
        ({ guarantees }) => guarantees!.every(({ holds, proven }) => holds && proven),
      ],
      [
        "generate",
        ["test", file, "--generate", cases],
        ({ unreachable }) => unreachable!.includes("Never"),
      ],
    ];
    for (const [name, args, isRight] of questions) {
      const { seconds, stdout, peakBytes } = timeProcess(NODE, [RECKON, ...args, "--json"]);
      const answer = JSON.parse(stdout) as Answer;
      const isAnswered = isRight(answer);
      if (!isAnswered && !isOpen(answer))
        throw new Error(`${name}, ${shape}: ${stdout.slice(0, 500)}`);
      yield {
        name: `${name}, ${shape}`,
        value: isAnswered ? seconds : Infinity,
        unit: "s",
        atMost: 5,
        detail: !isAnswered
          ? `not found in ${seconds.toFixed(1)} s`
          : `the whole command, on ${RULES} rules with ${INPUTS.length} inputs; ${Math.round(peakBytes / 1e6)} MB`,
      };
    }
  }
}
