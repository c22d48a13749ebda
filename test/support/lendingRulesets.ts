// Random rulesets of the kind that lenders write, over domains too wide to try every row.
import { Random } from "../../core/base/random";

const REGIONS = ["north", "south", "east", "west"];
const DECISIONS = ["accept", "refer", "decline"];
const RANGES = {
  age: [18, 80, 1],
  years: [0, 30, 1],
  income: [10_000, 120_000, 500],
  amount: [1_000, 60_000, 250],
} as const;
type Measure = keyof typeof RANGES;
const MEASURES = Object.keys(RANGES) as Measure[];

/** `rows` lie on and beside the constants, and between them. */
export function drawLendingRuleset(seed: number, rowCount = 2_000) {
  const random = new Random(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[random.below(items.length)];
  const limits: Record<Measure, number[]> = { age: [], years: [], income: [], amount: [] };
  const within = (name: Measure): number => {
    const [low, high, step] = RANGES[name];
    return low + step * random.below((high - low) / step);
  };
  const sign = (): string => pick(["<", "<=", ">", ">="]);
  const limit = (name: Measure): number => limits[name][limits[name].push(within(name)) - 1];
  function test(): string {
    const [draw, name] = [random.next(), pick(MEASURES)];
    if (draw < 0.6) return `${name} ${sign()} ${limit(name)}`;
    if (draw < 0.75) return `region ${pick(["==", "!="])} "${pick(REGIONS)}"`;
    if (draw < 0.85) return pick(["owner", "not owner"]);
    return `amount ${sign()} income * 0.${1 + random.below(8)}5`;
  }
  const condition = (): string =>
    pick([
      test,
      () => `${test()} and ${test()}`,
      () => `${test()} and ${test()} and ${test()}`,
      () => `(${test()} or ${test()}) and ${test()}`,
    ])();
  const some = (prefix: string, most: number, rule: (label: string) => string): string =>
    Array.from({ length: 3 + random.below(most - 2) }, (_, at) => rule(prefix + at)).join("\n    ");

  const scoring = some("Score", 8, (label) => {
    const points = pick([`${5 + random.below(30)}`, `years * ${2 + random.below(3)}`]);
    return `${label}: if (${condition()}) then points = points ${pick(["+", "+", "-"])} ${points};`;
  });
  const deciding = some("Decide", 8, (label) => {
    const scored = `points ${sign()} ${5 * random.below(12)}`;
    const when = pick([condition(), scored, `${scored} and ${test()}`]);
    return `${label} [${1 + random.below(9)}]: if (${when}) then decision = "${pick(DECISIONS)}";`;
  });
  const pricing = some("Price", 5, (label) => {
    const [age, rate] = [`${sign()} ${limit("age")}`, `${2 + random.below(9)}.${random.below(10)}`];
    return `| ${label} | "${pick(DECISIONS)}" | ${pick([age, age, "-"])} | ${rate} |`;
  });
  const source = `ruleset Lending${seed} {
  variables {
    Integer age; Integer years; Double income; ${pick(["Double", "Decimal"])} amount; Boolean owner; String region;
    Integer points = 0; String decision = "refer"; Double rate;
  }
  inputs { age, years, income, amount, owner, region };
  outputs { ${pick(["points, ", ""])}decision, rate };
  void score() {
    ${scoring}
  }
  void decide() using ${pick(["MutEx", "Forward"])} {
    ${deciding}
  }
  table price first {
    | | decision | age | -> rate |
    ${pricing}
  }
  void process() { All: { score(); decide(); price(); } }
}`;
  const value = (name: Measure): number =>
    random.next() < 0.5 || limits[name].length === 0
      ? within(name)
      : pick(limits[name]) + pick([-1, 0, 1]);
  const rows = Array.from({ length: rowCount }, () => ({
    ...Object.fromEntries(MEASURES.map((name) => [name, value(name)])),
    owner: random.next() < 0.5,
    region: pick([...REGIONS, "abroad"]),
  }));
  return { source, rows };
}
