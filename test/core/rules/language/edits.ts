import type { Random } from "../../../../core/base/random";

const around = (members: string) => `ruleset R {
  class Order { Integer id; Double total; Boolean paid; }
  variables { Integer age; Double income; String region; Double rate; List<Double> all; }
  inputs { age, income, region };
  outputs { rate };
${members}
}
`;

/** Short rulesets without errors, with many forms of rule between them. */
export const SAMPLES = [
  `  template Band(Integer low): if (age > low) then rate = low * 0.5;
  void process() using Forward {
    : Double base = income / 12;
    /** Young */
    A [2]: if (age >= 18 and age < 25 and region == "n\\"w") then { rate = 1.5e0; }; // trailing
    B [2]: if (age<30 && !(income > 1_000)) rate = base; else { /* inner */ rate += -2; }

    disabled \`C d\`: if (region != 'south' /* why */ or age == 0x1F) then rate = age > 3 ? .5 : 2.;
    : Band(40);
    größe: if (age > 9 and age < 3) { List<Double> some = [1.0, 2.0,], more = []; all = some; }
    E: if (region is not null) if (age > 1) rate = max(all[0], 2) else return;
    F: if (age > 70) { for (Double each : all) rate = (Double) each; age++; disable("A"); }
    H: if (age > 80) { for (int i = 0; i < 2; i++) while (rate < 0) { rate = (int) -rate; break; } }
    G [1]: if (age > 20) then rate = Math.abs(income % 7);
  }`,
  `  void process() using MutEx {
    A [3]: if (age > 18) then rate = 1;
    B [2]: if (age > 30 and income < 5) then rate = 2;
    C [2]: if (region == "a") then { Integer n = age / 2; rate = n; }
    D [2]: if (region == "b" or income == 0.5) then rate = twice(3);
  }
  Double twice(Double x) { : return 2 * x; }
  void postProcess() using Policy {
    P: preconditions (rate > 1) decisions { println(rate); }
  }`,
  `  void process() using PatternMatch {
    A: when (Order o (o.total > 5 and not o.paid) & Order p ! (p.id == o.id + 1)) do { o.paid = true; }
    B [2]: when (Order o (o.total > 1), // each
      exists Order p ()) { o.total += 1; }
    C: when (Double s = sum(Order o (o.paid), o.total) (s > 3)) do { rate = s; };
    D: when (String s (s == region)) do { wm.assert(new Order(age, income, false)); }
    E: when (Order o (o.id > 3 and o.id < 2)) do { wm.retract(o); }
  }`,
  `  void process() using Predicate(ARL.Goal = path(a, X)) {
    :- dynamic seen/1.
    : edge(a, b). % plain
    : edge(b, 'C d').
    Step: path(X, Y) :- edge(X, Y), \\+ seen(Y), !.
    [2]: path(X, Z) :- % go on
      path(X, Y), /* then */ edge(Y, Z), N is 7 // 2 + 0'a, N > $age.
    : list([1, -2.5e3, "s" | T], T, [], {a}).
  }`,
  `  table process first {
    |       | age      | region    | income * 2 | -> rate |
    | Young | < 25     | "a|b", c  | -          | 1.5     | // a | note
    // between
    |       | [18..22) | c         | > 10%      | age * 2 |
    disabled | Old | >= 60 | not c  |            | 3       |

    |       | 30, 40   | \`region\`  | <= income  | -1      |
  }`,
].map(around);

const TYPED = [
  ..."(){}[];:,.<>=!&|+-*/%\"'`\\?$ \n\n  a1_é\u00a0",
  ..."else |if |is |not |new |do |in |when |disabled |// |/*|*/|/** d */|\r\n|age|9|(Double)|<A>".split(
    "|",
  ),
];

/** The text after a keystroke, a deletion, or a line that is copied or cut. */
export function edited(text: string, random: Random): string {
  const at = random.below(text.length);
  const kind = random.below(10);
  if (kind < 6) return text.slice(0, at) + TYPED[random.below(TYPED.length)] + text.slice(at);
  if (kind < 8) return text.slice(0, at) + text.slice(at + 1 + random.below(3));
  const lines = text.split("\n");
  const line = random.below(lines.length);
  return (
    kind === 8
      ? lines.toSpliced(line, 1)
      : lines.toSpliced(random.below(lines.length), 0, lines[line])
  ).join("\n");
}
