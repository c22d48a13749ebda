import { describe, expect, it } from "vitest";
import { flatten } from "../../../../../core/rules/analysis/flatten/flatten";
import { checkRuleset } from "../../../../../core/rules/formats/read";
import { type Builtin, BUILTINS } from "../../../../../core/rules/language/builtins/catalogue";
import { typeName } from "../../../../../core/rules/language/types";
import { expectAgreement, someRows } from "./support";

const SIMPLE = ["Integer", "Double", "Decimal", "String", "Boolean", "Date"];
const NOW = Date.UTC(2025, 2, 4, 10, 30);

/** A ruleset in which `$Type` stands for a new input of that type. */
function around(statements: string): string {
  const inputs: string[] = [];
  const body = statements.replace(/\$(\w+)/g, (_, type: string) => `v${inputs.push(type) - 1}`);
  return `ruleset Sweep {
    variables { ${inputs.map((type, at) => `${type} v${at};`).join(" ")} Object answer; Object after; }
    ${inputs.length > 0 ? `inputs { ${inputs.map((_, at) => `v${at}`).join(", ")} };` : ""}
    outputs { answer, after };
    void process() { All: { ${body} } }
  }`;
}

/** Whether it is sound and flattens. If so, it is held to real runs. */
function agrees(statements: string): boolean | undefined {
  const source = around(statements);
  const { ruleset, problems } = checkRuleset(source);
  if (problems.some(({ severity }) => severity === "error")) return undefined;
  if ("obstacles" in flatten(ruleset, { now: NOW })) return false;
  expectAgreement(source, someRows(ruleset, 150), { now: NOW });
  return true;
}

/** A call for each number of arguments, where `free` is the type that the signature leaves open. */
function callsOf({ name, form, parameters, result }: Builtin, free: string): string[] {
  let lists = "";
  const args = parameters.map(({ type }, at) => {
    const written = typeof type === "string" ? type : typeName(type);
    const item = written.replace("[]", "").replace(/^(T|numbers?|Object|List)$/, free);
    if (!/\[\]$|^numbers$|^List$/.test(written)) return `$${item}`;
    lists += `${item}[] list${at} = []; ${`if ($Boolean) then list${at}.add($${item});`.repeat(3)}`;
    return `list${at}`;
  });
  const least = parameters.filter(({ optional, rest }) => !optional && !rest).length;
  const kept = typeof result === "object" && result.kind === "void" ? "" : "answer = ";
  return Array.from({ length: args.length - least + 1 }, (_, more) => {
    const given = args.slice(0, least + more);
    const call = {
      value: name,
      function: `${name}(${given.join(", ")})`,
      constructor: `new ${name}(${given.join(", ")})`,
      method: `${given[0]}.${name}(${given.slice(1).join(", ")})`,
    }[form];
    return `${lists} ${kept}${call}; ${args[0] === "list0" ? "after = list0;" : ""}`;
  });
}

describe("the flat form agrees with a run, on awkward values", () => {
  it("for each operator and cast, on each pair of types", () => {
    const operands = SIMPLE.flatMap((type) => [`$${type}`, `((Object) $${type})`]);
    const statements = operands.flatMap((left) => [
      ...["-", "not ", ...SIMPLE.map((type) => `(${type}) `)].map((sign) => sign + left),
      ...SIMPLE.flatMap((type) => [
        ...["+", "-", "*", "/", "%", "==", "!=", "<", ">="].map(
          (sign) => `${left} ${sign} $${type}`,
        ),
        `$Boolean ? ${left} : $${type}`,
      ]),
    ]);
    const outcomes = statements.map((each) => agrees(`answer = ${each};`));
    expect(outcomes.filter((outcome) => outcome === false).length).toBeLessThan(6);
    expect(outcomes.filter(Boolean).length).toBeGreaterThan(300);
  }, 60_000);

  it("for each built-in that has a form", () => {
    const flat = new Set<string>();
    const distinct = new Map(
      BUILTINS.map((each) => [JSON.stringify([each.id, each.parameters]), each]),
    );
    for (const builtin of distinct.values()) {
      for (const call of new Set(SIMPLE.flatMap((free) => callsOf(builtin, free))))
        if (agrees(call)) flat.add(builtin.id);
    }
    expect(flat.size).toBeGreaterThan(120);
  }, 60_000);
});
