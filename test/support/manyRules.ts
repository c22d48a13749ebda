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

/** Rules that each join two facts. */
export function manyPatterns(count: number) {
  const random = new Random(count);
  const rules = Array.from({ length: count }, (_, index) => {
    const customer = `Customer c (c.region == "r${random.below(400)}" and c.age > ${18 + random.below(60)})`;
    const order = `Order o (o.customer == c.id and o.total > ${1000 * random.below(90)})`;
    return `    R${index} [${1 + random.below(5)}]: when (${customer} & ${order}) do { wm.assert(new Alert("rule ${index}", c.id)); }`;
  });
  return `ruleset Many {
  class Customer { Integer id; Integer age; String region; }
  class Order { Integer customer; Double total; }
  class Alert { String reason; Integer customer; }
  void process() using PatternMatch {
${rules.join("\n")}
  }
}
`;
}

/** A decision table with overlapping rows and with gaps. */
export function manyRows(count: number) {
  const random = new Random(count);
  const rows = Array.from({ length: count }, (_, index) => {
    const age = 18 + random.below(60);
    return `    | [${age}..${age + 5}) | > ${1000 * random.below(90)} | r${random.below(Math.ceil(count / 12))} | ${random.below(90) / 10} | rule ${index} |`;
  });
  return `ruleset Many {
  variables { Integer age; Double income; String region; Double rate; String reason; }
  inputs { age, income, region };
  outputs { rate, reason };
  table process first {
    | age | income | region | -> rate | -> reason |
${rows.join("\n")}
  }
}
`;
}

export function manyClauses(count: number) {
  const clauses = Array.from({ length: count }, (_, at) =>
    at % 2
      ? `: edge(n${at}, n${at >> 1}, f(${at}, [a, b])).`
      : `: p${at % 1000}(X, ${at}) :- edge(X, Y, _), Y \\= n${at}.`,
  );
  return `ruleset Many { void process() using Predicate(ARL.Goal = p0(X, N)) {\n${clauses.join("\n")}\n} }\n`;
}
