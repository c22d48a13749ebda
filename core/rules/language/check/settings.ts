import type { Block, Expression } from "../checked";
import { ARL_CONSTANTS, ENGINES, type SettingValues } from "../engines";
import type { BlockSyntax, ExpressionSyntax, SettingSyntax, Term } from "../syntax/tree";
import { DOUBLE, INTEGER, STRING } from "../types";
import { resolveTerm } from "./clauses";
import { type Context, FAULTY } from "./context";
import { type Checker, foldNumber } from "./expressions";
import { findVariable, namespaceOf } from "./names";

/** The parameters after a block's engine. */
export function checkSettings(checker: Checker, block: Block, syntax: BlockSyntax): void {
  const { context } = checker;
  const known = ENGINES.get(block.engine)?.settings;
  const seen = new Map<string, SettingSyntax>();
  for (const setting of syntax.settings) {
    const { name } = setting;
    context.register(seen, name, setting, "parameter");
    const values = known?.get(name.text)?.values;
    if (known && !values) {
      const names = [...known.keys()];
      const hint =
        names.length > 0
          ? `It takes ${names.map((each) => `ARL.${each}`).join(", ")}.`
          : "It takes none.";
      context.unknown(
        name,
        "bad-parameter",
        `${block.engine} has no parameter ARL.${name.text}.`,
        () => names,
        hint,
      );
    } else if (setting.kind === "termSetting" && values === "goal")
      block.goal = resolveTerm(context, setting.value);
    else {
      const value = setting.kind === "setting" ? setting.value : termAsExpression(setting.value);
      block.settings.push({
        name: name.text,
        value: checkValue(checker, `ARL.${name.text}`, values, value),
      });
    }
  }
  if (syntax.engine) requireSettings(context, block, syntax, seen);
}

function requireSettings(
  context: Context,
  block: Block,
  syntax: BlockSyntax,
  seen: ReadonlyMap<string, unknown>,
): void {
  const span = syntax.engine ?? syntax.name;
  // Brackets that gave no parameter held a syntax error, which has been reported.
  if (
    seen.size === 0 &&
    /^\s*\(\s*[^\s)]/.test(context.ruleset.source.slice(span.to, span.to + 80))
  )
    return;
  const setLater = context.ruleset.source.includes("setControlParameter");
  const missing = (name: string, example: string): void => {
    const hint = `Write using ${block.engine}(${example}).`;
    context.error(span, "missing-parameter", `This ${block.engine} block needs ARL.${name}.`, hint);
  };
  const hasGoal = seen.has("Goal") || seen.size > block.settings.length;
  if (block.engine === "Predicate" && !hasGoal) missing("Goal", "ARL.Goal = parent(tom, Who)");
  if (block.engine === "Backward" && !hasGoal && !setLater) missing("Goal", "ARL.Goal = variable");
  const counted = block.settings.some(
    ({ value }) => value.kind === "literal" && value.value === "FIRE_N",
  );
  if (block.engine === "Forward" && counted && !seen.has("FireN") && !setLater) {
    missing("FireN", "ARL.ControlStrategy = ARL.FIRE_N, ARL.FireN = 2");
  }
}

/** A number or a variable, which is all that a Predicate block's other parameter takes. */
function termAsExpression(term: Term): ExpressionSyntax {
  const { from, to } = term;
  if (term.kind === "number")
    return {
      kind: "number",
      text: term.integer ? `${term.value}` : term.value.toExponential(),
      from,
      to,
    };
  if (term.kind !== "value" && term.kind !== "atom" && term.kind !== "variable")
    return { kind: "string", text: "", from, to };
  return {
    kind: "name",
    name: { text: term.name, from: term.kind === "value" ? from + 1 : from, to },
    from,
    to,
  };
}

function checkValue(
  checker: Checker,
  what: string,
  values: SettingValues | undefined,
  syntax: ExpressionSyntax,
): Expression {
  const { context } = checker;
  const { from, to } = syntax;
  if (values === "variable") {
    const name =
      syntax.kind === "name"
        ? syntax.name
        : syntax.kind === "string"
          ? { text: syntax.text, from, to }
          : undefined;
    if (!name) return context.error(syntax, "bad-parameter", `${what} has to name a variable.`);
    const variable = findVariable(context, name, syntax.kind === "string");
    return variable
      ? { kind: "variable", variable: variable.index, type: variable.type, from, to }
      : context.faulty(syntax);
  }
  if (values === "count" || values === "fraction") {
    const value = checker.as(syntax, values === "count" ? INTEGER : DOUBLE, what);
    const number = foldNumber(value) ?? 0;
    if (number >= 0 && (values === "count" || number <= 1)) return value;
    return context.error(
      syntax,
      "bad-parameter",
      `${what} has to be ${values === "count" ? "0 or more" : "from 0 to 1"}.`,
    );
  }
  // A plug-in has constants of its own, and a bare constant is as clear as one with its prefix.
  const prefixed = syntax.kind === "member" && namespaceOf(checker, syntax.object) === "ARL.";
  const bare =
    syntax.kind === "name" &&
    ARL_CONSTANTS.includes(syntax.name.text) &&
    !context.variables.has(syntax.name.text);
  const value: Expression =
    prefixed || bare
      ? { kind: "literal", value: syntax.name.text, type: STRING, from, to }
      : checker.value(syntax);
  if (!Array.isArray(values) || value.type === FAULTY) return value;
  if (value.kind === "literal" ? values.includes(value.value) : value.type.kind === "string")
    return value;
  const hint = `It takes ${values.map((each) => `ARL.${each}`).join(", ")}.`;
  const message = `${what} cannot be ${context.text(syntax)}.`;
  if (!prefixed) return context.error(syntax, "bad-parameter", message, hint);
  return context.unknown(syntax.name, "bad-parameter", message, () => values as string[], hint);
}
