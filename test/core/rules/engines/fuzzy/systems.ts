import type { Random } from "../../../../../core/base/random";

/** One thing, written for Reckon and in fuzzylite's FLL. */
interface Both {
  arl: string;
  fll: string;
}

export interface Methods {
  correlation: Both;
  inference: Both;
  defuzzify: Both;
}

const both = (arl: string, fll: string): Both => ({ arl, fll });

export const METHODS: Methods[] = [
  both("Product", "AlgebraicProduct"),
  both("Minimum", "Minimum"),
].flatMap((correlation) =>
  [
    both("FuzzyAdd", "BoundedSum"),
    both("MinMax", "Maximum"),
    both("ProductOr", "AlgebraicSum"),
  ].flatMap((inference) =>
    [both("Centroid", "Centroid"), both("MaxHeight", "MeanOfMaximum")].map((defuzzify) => ({
      correlation,
      inference,
      defuzzify,
    })),
  ),
);

/** fuzzylite's `extremely` and `seldom` are the curves that Reckon calls `positively` and `generally`. */
const HEDGES = [
  ...["very", "somewhat", "not"].map((hedge) => both(hedge, hedge)),
  both("positively", "extremely"),
  both("generally", "seldom"),
];

function randomSet(random: Random, low: number, span: number): Both {
  const round = (x: number) => Number(x.toFixed(3));
  const step = () => span * random.between(0.04, 0.25);
  const a = round(low + span * random.between(-0.05, 0.75));
  const b = round(a + step());
  const c = round(b + step());
  const d = round(c + step());
  const width = round(step());
  const middle = (a + c) / 2;
  const [y1, y2] = [round(random.between(0.2, 1)), round(random.between(0.2, 1))];
  const shapes = [
    both(`Triangle(${a}, ${b}, ${c})`, `Triangle ${a} ${b} ${c}`),
    both(`Trapezoid(${a}, ${b}, ${c}, ${d})`, `Trapezoid ${a} ${b} ${c} ${d}`),
    both(`Shoulder(${a}, ${b}, ARL.Left)`, `Ramp ${b} ${a}`),
    both(`Shoulder(${a}, ${b}, ARL.Right)`, `Ramp ${a} ${b}`),
    both(`Linear(${a}, ${c}, ARL.Up)`, `Ramp ${a} ${c}`),
    both(`Linear(${a}, ${c}, ARL.Down)`, `Ramp ${c} ${a}`),
    both(`Sigmoid(${a}, ${middle}, ${c}, ARL.Up)`, `SShape ${a} ${c}`),
    both(`Sigmoid(${a}, ${middle}, ${c}, ARL.Down)`, `ZShape ${a} ${c}`),
    both(`Gaussian(${b}, ${width})`, `Gaussian ${b} ${width}`),
    both(`Beta(${b}, ${width})`, `Bell ${b} ${width} 1`),
    both(`Pi(${b}, ${width})`, `PiShape ${b - width} ${b} ${b} ${b + width}`),
    both(
      `Segments(${a}, 0, ${b}, ${y1}, ${c}, ${y2}, ${d}, 0)`,
      `Discrete ${a} 0 ${b} ${y1} ${c} ${y2} ${d} 0`,
    ),
  ];
  return shapes[random.below(shapes.length)];
}

/** A system with the inputs `x` and `y` and the output `z`. */
export function randomSystem(
  random: Random,
  { correlation, inference, defuzzify }: Methods,
  resolution: number,
) {
  const variables = ["x", "y", "z"].map((name) => {
    const low = random.below(100) - 50;
    const span = 10 + random.below(200);
    return { name, low, span, sets: [0, 1, 2, 3].map(() => randomSet(random, low, span)) };
  });
  const join = (parts: Both[], between: string) =>
    both(parts.map(({ arl }) => arl).join(between), parts.map(({ fll }) => fll).join(between));
  const clause = (name: string, hedges = HEDGES) => {
    const chosen = Array.from(
      { length: Math.max(0, random.below(5) - 2) },
      () => hedges[random.below(hedges.length)],
    );
    const set = `${name}${random.below(4)}`;
    return join([both(`${name} is`, `${name} is`), ...chosen, both(set, set)], " ");
  };
  // fuzzylite applies a conclusion's hedges to the rule's truth, not to the set, so none is used.
  const rules = Array.from({ length: 6 }, () => ({
    condition: join(
      [clause("x"), clause("y")].slice(random.below(2)),
      random.below(2) ? " and " : " or ",
    ),
    conclusion: `z is z${random.below(4)}`,
  }));
  const cut = [0.1, 0.1, 0.02, 0.35][random.below(4)];

  const declarations = variables.map(({ name, low, span, sets }) => {
    const inner = sets.map(({ arl }, at) => `${arl.split("(")[0]} ${name}${at} = new ${arl};`);
    return `Fuzzy ${name} = new Fuzzy(${low}, ${low + span}) { ${inner.join(" ")} };`;
  });
  const arl = `ruleset Generated {
    variables { ${declarations.join("\n")} }
    inputs { x, y }; outputs { z };
    void process() using Fuzzy(ARL.CorrelationMethod = ARL.${correlation.arl}, ARL.AlphaCut = ${cut},
        ARL.InferenceMethod = ARL.${inference.arl}, ARL.DefuzzifyMethod = ARL.${defuzzify.arl}) {
      ${rules.map(({ condition, conclusion }) => `: if (${condition.arl}) then ${conclusion};`).join("\n")}
    }
  }`;
  const fll = [
    "Engine: Generated",
    ...variables.flatMap(({ name, low, span, sets }) => [
      `${name === "z" ? "Output" : "Input"}Variable: ${name}`,
      `range: ${low} ${low + span}`,
      ...(name === "z"
        ? [
            `aggregation: ${inference.fll}`,
            `defuzzifier: ${defuzzify.fll} ${resolution}`,
            "default: nan",
          ]
        : ["lock-range: true"]),
      ...sets.map((set, at) => `term: ${name}${at} ${set.fll}`),
    ]),
    "RuleBlock: rules",
    "conjunction: Minimum",
    "disjunction: Maximum",
    `implication: ${correlation.fll}`,
    `activation: Threshold >= ${cut}`,
    ...rules.map(({ condition, conclusion }) => `rule: if ${condition.fll} then ${conclusion}`),
  ].join("\n");
  return { arl, fll, variables };
}
