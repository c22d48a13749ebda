import { run } from "../../../../support/rules";

/** A ruleset of one Predicate block. A clause may start with a label; the others get a colon. */
export function predicateRuleset(clauses: string[], goal: string, members = "") {
  const rules = clauses.map((clause) =>
    /^(:-|(disabled )?[A-Z]\w*: )/.test(clause) ? clause : `: ${clause}`,
  );
  return `ruleset Test { ${members}
    void process() using Predicate(ARL.Goal = ${goal}) {\n${rules.join("\n")}\n} }`;
}

export function prolog(clauses: string[], goal: string, options: Parameters<typeof run>[1] = {}) {
  return run(predicateRuleset(clauses, goal), options);
}
