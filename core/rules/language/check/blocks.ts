import type { Block, Rule, RuleBody } from "../checked";
import { CYCLE_BLOCKS, ENGINE_NAMES, ENGINES, ENTRY_BLOCKS } from "../engines";
import { lineAt } from "../lines";
import { printType } from "../syntax/names";
import type { BlockSyntax, Name, RuleSyntax, Span } from "../syntax/tree";
import { VOID } from "../types";
import { actionsOf, walkStatements } from "../walk";
import { docOf } from "./comments";
import { type Context, Scope } from "./context";
import { Checker } from "./expressions";
import type { Recall } from "./recall";
import { checkRule, checkTemplate, templateCall } from "./rules";
import { checkSettings } from "./settings";
import { signatureKey } from "./signatures";
import { resolveType } from "./typing";

const FORMS: Record<RuleBody["kind"], [description: string, hint: string]> = {
  assertion: ["an assertion", ""],
  if: ["an if rule", "Move it to a Script, Forward or MutEx block."],
  policy: ["preconditions and decisions", "Write it as if (…) then …, or use the Policy engine."],
  when: ["a when rule", "Use the PatternMatch engine."],
  loop: ["a loop as a rule", "Put the loop among a rule's actions, or in a Script block."],
  clause: ["a clause", "Use the Predicate engine."],
};

/** Declares a block, and returns the checking of its rules, for when all blocks are declared. */
export function declareBlock(
  context: Context,
  syntax: BlockSyntax,
  check: typeof checkBlock = checkBlock,
): (recall?: Recall) => void {
  const { name, type, from, to } = syntax;
  const { blocks } = context.ruleset;
  const block: Block = {
    index: blocks.length,
    name: name.text,
    nameSpan: { from: name.from, to: name.to },
    comment: docOf(syntax).comment,
    result: printType(type) === "void" ? VOID : resolveType(context, type),
    parameters: [],
    shared: [],
    engine: syntax.engine?.text ?? "Script",
    settings: [],
    rules: [],
    reads: [],
    writes: [],
    pure: true,
    from,
    to,
  };
  blocks.push(block);
  if (context.functions.has(name.text)) context.duplicate(name, "function");
  const scope = new Scope(block);
  block.parameters = syntax.parameters.map((parameter) =>
    context.declareLocal(scope, parameter.name, resolveType(context, parameter.type), "parameter"),
  );
  registerBlock(context, name, block);
  const signature = (): string =>
    `${printType(type)} ${name.text}(${syntax.parameters.map((part) => context.text(part)).join(", ")}) using ${block.engine}`;
  context.define(block, name, "block", signature, block.comment);
  if (["init", ...CYCLE_BLOCKS].includes(name.text) && block.parameters.length > 0) {
    context.error(
      syntax.parameters[0],
      "bad-block",
      `${name.text} is run by the cycle, and takes no parameters.`,
      "List them in inputs { … }.",
    );
  }
  return (recall) => check(new Checker(context, scope), block, syntax, recall);
}

/** A block that shares an earlier one's name, with other parameters, is known by its signature. */
function registerBlock(context: Context, name: Name, block: Block): void {
  const first = context.blocks.get(name.text);
  const keyOf = ({ parameters }: Block): string =>
    signatureKey(
      name.text,
      parameters.map(({ type }) => type),
    );
  if (first && keyOf(first) !== keyOf(block) && ![...ENTRY_BLOCKS, "catch"].includes(name.text)) {
    block.name = keyOf(block);
    context.overloads.set(first, [...(context.overloads.get(first) ?? [first]), block]);
  }
  context.register(context.blocks, { ...name, text: block.name }, block, "block");
}

export function declareLabel(context: Context, syntax: RuleSyntax): void {
  const { label, parameters } = syntax;
  if (!label) return;
  context.register(context.labels, label, syntax, "rule");
  if (!context.references) return;
  const signature = (): string =>
    parameters
      ? `template ${label.text}(${parameters.map((part) => context.text(part)).join(", ")})`
      : `rule ${label.text}`;
  context.define(syntax, label, parameters ? "template" : "rule", signature, docOf(syntax).comment);
}

function checkBlock(checker: Checker, block: Block, syntax: BlockSyntax, recall?: Recall): void {
  const { context } = checker;
  const plugins = context.environment.engines ?? [];
  if (syntax.engine && !ENGINES.has(block.engine) && !plugins.includes(block.engine)) {
    const text = `The engines are ${ENGINE_NAMES.join(", ")}. Any other needs its plug-in to be loaded.`;
    context.unknown(
      syntax.engine,
      "unknown-engine",
      `There is no engine "${block.engine}".`,
      () => [...ENGINE_NAMES, ...plugins],
      { text, options: { engines: null } },
    );
  }
  checkSettings(checker, block, syntax);
  const recalled = recall?.within(context, block);
  for (const ruleSyntax of syntax.rules) {
    if (ruleSyntax.parameters) {
      checkTemplate(checker, ruleSyntax);
      continue;
    }
    const template = templateCall(context.labels, ruleSyntax)?.template;
    const check = (): Rule => {
      const rule = checkRule(checker, block, ruleSyntax);
      if ((template ?? ruleSyntax).body.kind !== "invalid")
        checkForm(context, block, rule, ruleSyntax.label ?? firstWord(ruleSyntax));
      return rule;
    };
    // A clause shares its terms with its syntax, and costs little.
    if (!recalled || template || ruleSyntax.body.kind === "clause")
      addRule(context, block, check());
    else {
      const rule = addRule(context, block, recalled(ruleSyntax.body, ruleSyntax, check));
      ({ comment: rule.comment, prompt: rule.prompt } = docOf(ruleSyntax));
    }
  }
}

/** Gives a rule its place, after those so far. */
export function addRule({ ruleset }: Context, block: Block, rule: Rule): Rule {
  rule.index = ruleset.rules.push(rule) - 1;
  rule.line = lineAt(ruleset, rule.from);
  block.rules.push(rule);
  return rule;
}

function firstWord({ body }: RuleSyntax): Span {
  return { from: body.from, to: Math.min(body.to, body.from + 2) };
}

/** Reports a rule that the block's engine cannot run. */
function checkForm(
  context: Context,
  { engine: name }: Block,
  { body, label }: Rule,
  span: Span,
): void {
  const engine = ENGINES.get(name);
  const subject = label === undefined ? "This rule" : label;
  if (engine && !engine.forms.includes(body.kind)) {
    const [description, usual] = FORMS[body.kind];
    const hint =
      name === "Policy" && body.kind === "if"
        ? "Write it as preconditions (…) decisions { … }."
        : usual;
    context.error(
      span,
      "rule-form",
      `${subject} is ${description}, which ${name} cannot run.`,
      hint,
    );
  } else if (engine?.refusesElse && body.kind === "if" && body.otherwise) {
    context.error(
      span,
      "rule-form",
      `${subject} has an else, which ${name} cannot run.`,
      "Write the else as a rule of its own.",
    );
  }
  if (body.kind === "clause") return;
  const concluding = name === "Fuzzy" && body.kind === "if" ? new Set(body.actions) : undefined;
  walkStatements(actionsOf(body), (statement) => {
    if (
      statement.kind !== "conclude" ||
      concluding?.has(statement) ||
      (concluding && body.kind === "if" && body.otherwise)
    )
      return;
    const message =
      'A conclusion with "is" belongs directly after the then of a rule in a Fuzzy block.';
    context.error(
      statement,
      "rule-form",
      message,
      "For one that always holds, write if (true) then …. To give it a number, write =.",
    );
  });
}
