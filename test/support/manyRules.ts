import { Random } from "../../core/base/random";

/** A ruleset of the kind that a decision table gives, with overlapping conditions. */
export function manyRules(count: number, engine = "Forward") {
  const random = new Random(count);
  const rules = Array.from({ length: count }, (_, index) => {
    const age = 18 + random.below(60);
    const tests = `age >= ${age} and age < ${age + 5} and income > ${1000 * random.below(90)} and region == "r${random.below(400)}"`;
    return `    R${index} [${1 + random.below(5)}]: if (${tests}) then { rate = ${random.below(90) / 10}; reason = "rule ${index}"; }`;
  });
  return `ruleset Many {
  variables { Integer age; Double income; String region; Double rate; String reason; }
  inputs { age, income, region };
  outputs { rate, reason };
  void process() using ${engine} {
${rules.join("\n")}
  }
}
`;
}
