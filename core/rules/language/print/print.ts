import { printParameters, printType, quoteName } from "../syntax/names";
import type {
  ActionSyntax,
  BlockSyntax,
  BracesSyntax,
  Declaration,
  ExpressionSyntax,
  GuaranteeSyntax,
  Member,
  NameSyntax,
  RulesetSyntax,
  RuleSyntax,
  SelectorSyntax,
  StatementSyntax,
  Term,
  WhenSyntax,
} from "../syntax/tree";
import { printExpression, printOnLines } from "./expressions";
import { INDENT, Page } from "./page";
import { writeTable } from "./tables";
import { ARGUMENT_PRIORITY, printGoals, printTerm } from "./terms";

/** Tidy text that reads back as the same tree. */
export function printRuleset(syntax: RulesetSyntax): string {
  const page = new Page();
  const members = syntax.members.map((member) =>
    member.kind === "block" || member.kind === "table" ? { ...member, spaced: true } : member,
  );
  page.lines([syntax], () => {
    page.write(`ruleset ${quoteName(syntax.name.text)} `);
    page.braces(members, syntax.closing, (member) => writeMember(page, member));
  });
  page.comments(syntax.ending);
  return page.toString();
}

/** One rule, with its comments. */
export function printRule(rule: RuleSyntax): string {
  const page = new Page();
  page.lines([rule], () => writeRule(page, rule));
  return page.toString();
}

function writeMember(page: Page, member: Member): void {
  switch (member.kind) {
    case "class":
    case "variables":
      page.write(member.kind === "class" ? `class ${quoteName(member.name.text)} ` : "variables ");
      return page.braces(member.declarations, member.closing, (declaration) =>
        writeDeclaration(page, declaration),
      );
    case "import":
      return page.write(`import ${member.path};`);
    case "functions":
      return writeSection(
        page,
        member.kind,
        member.functions.map(({ name, arity }) => `${quoteName(name.text)}/${arity}`),
      );
    case "guarantees":
      page.write("guarantees ");
      return page.braces(member.guarantees, member.closing, (each) => writeGuarantee(page, each));
    case "block":
      return writeBlock(page, member);
    case "table": {
      const { name, parameters, policy, closing } = member;
      const head = `${quoteName(name.text)}${parameters.length > 0 ? printParameters(parameters) : ""}`;
      const rows = member.rows.map((row) => ({ ...row, cells: row.cells.map(({ text }) => text) }));
      return writeTable(page, `${head} ${policy}`, rows, closing);
    }
    case "rule":
      return writeRule(page, member);
    default:
      writeSection(page, member.kind, namesOf(member.names));
  }
}

function writeSection(page: Page, keyword: string, items: readonly string[]): void {
  const whole = items.length > 0 ? `${keyword} { ${items.join(", ")} };` : `${keyword} {};`;
  if (page.fits(whole)) return page.write(whole);
  page.write(`${keyword} {`);
  page.indented(() => {
    items.forEach((item, index) => {
      if (index > 0 && page.fits(` ${item},`)) page.write(" ");
      else page.endLine();
      page.write(index < items.length - 1 ? `${item},` : item);
    });
  });
  page.write("};");
}

function writeGuarantee(page: Page, { name, premise, conclusion }: GuaranteeSyntax): void {
  page.write(`${quoteName(name.text)}: `);
  if (!premise) return page.write(`${printExpression(conclusion, page.margin)};`);
  page.write(printExpression(premise, page.margin));
  const rest = `implies ${printExpression(conclusion, page.margin + INDENT)};`;
  if (page.fits(` ${rest}`)) page.write(` ${rest}`);
  else page.indented(() => page.write(rest));
}

function writeBlock(page: Page, block: BlockSyntax): void {
  page.write(
    `${printType(block.type)} ${quoteName(block.name.text)}${printParameters(block.parameters)}`,
  );
  if (block.engine) page.write(` using ${quoteName(block.engine.text)}`);
  const settings = block.settings.map((setting) => {
    const value =
      setting.kind === "setting"
        ? printExpression(setting.value, page.margin + INDENT)
        : printTerm(setting.value, ARGUMENT_PRIORITY);
    return `ARL.${setting.kind === "setting" ? quoteName(setting.name.text) : setting.name.text} = ${value}`;
  });
  if (settings.length > 0) {
    page.write("(");
    writeList(page, settings, ") {");
    page.write(")");
  }
  page.write(" ");
  page.braces(block.rules, block.closing, (rule) => writeRule(page, rule));
}

/** Items between commas, one a line if they do not fit on this one with what follows. */
function writeList(page: Page, items: readonly string[], follows: string, gap = ""): void {
  if (page.fits(gap + items.join(", ") + follows)) return page.write(gap + items.join(", "));
  page.indented(() => {
    items.forEach((item, index) => {
      page.write(index < items.length - 1 ? `${item},` : item);
      page.endLine();
    });
  });
}

function writeRule(page: Page, rule: RuleSyntax): void {
  const { body, parameters, periods, priority } = rule;
  if (body.kind === "variables") return writeMember(page, body);
  const label = rule.label && quoteName(rule.label.text);
  const header = [
    rule.disabled && "disabled",
    parameters ? `template ${label}${printParameters(parameters)}` : label,
    periods && `{${namesOf(periods).join(", ")}}`,
    priority && `[${printExpression(priority, page.margin)}]`,
  ].filter(Boolean);
  const isDirective = body.kind === "clause" && operandsOfNeck(body.term)?.length === 1;
  if (header.length > 0 || !isDirective) page.write(`${header.join(" ")}: `);
  if (body.kind === "when") writeWhen(page, body);
  else if (body.kind === "clause") writeClause(page, body.term);
  else if (body.kind === "policy") {
    writeCondition(page, "preconditions", body.condition);
    page.write(" decisions ");
    writeBraces(page, body.body);
  } else writeStatement(page, body);
}

function writeWhen(page: Page, { selectors, body }: WhenSyntax): void {
  const texts = selectors.map((selector) => printSelector(selector, page.margin + INDENT));
  const whole = `when (${texts.join(" & ")}) do `;
  if (page.fits(`${whole}{`) && !selectors.some(({ before, after }) => before ?? after))
    page.write(whole);
  else {
    page.write("when (");
    const close = selectors.map((selector) => ({ ...selector, spaced: false }));
    page.indented(() =>
      page.lines(close, (_, index) => page.write(index > 0 ? `& ${texts[index]}` : texts[index])),
    );
    page.write(") do ");
  }
  writeBraces(page, body);
}

function printSelector(selector: SelectorSyntax, margin: string): string {
  const start = `${printType(selector.type)} ${quoteName(selector.name.text)}`;
  const test = selector.test ? printExpression(selector.test, margin) : "";
  if (selector.kind === "pattern") {
    return `${start} ${selector.quantifier === "not" ? "! " : selector.quantifier ? "exists " : ""}(${test})`;
  }
  const value = selector.value ? `, ${printExpression(selector.value, margin)}` : "";
  return `${start} = ${quoteName(selector.function.text)}(${printSelector(selector.over, margin)}${value})${test && ` (${test})`}`;
}

function operandsOfNeck(term: Term): Term[] | undefined {
  return term.kind === "compound" && term.name === ":-" ? term.arguments : undefined;
}

function writeClause(page: Page, term: Term): void {
  const parts = operandsOfNeck(term);
  if (parts?.length !== 2) return page.write(`${printTerm(term)}.`);
  page.write(`${printTerm(parts[0], 1199)} :-`);
  const goals = printGoals(parts[1]);
  goals[goals.length - 1] += ".";
  writeList(page, goals, "", " ");
}

function namesOf(names: readonly NameSyntax[]): string[] {
  return names.map(({ name }) => quoteName(name.text));
}

type IfSyntax = StatementSyntax & { kind: "if" };

function writeStatement(page: Page, syntax: StatementSyntax): void {
  switch (syntax.kind) {
    case "braces":
      return writeBraces(page, syntax);
    case "declaration":
      return writeDeclaration(page, syntax);
    case "if":
      return writeIf(page, syntax);
    case "while":
      writeCondition(page, "while", syntax.condition);
      return writeLoopBody(page, " do", syntax.body);
    case "do":
      page.write("do ");
      writeBraces(page, syntax.body);
      writeCondition(page, syntax.until ? " until" : " while", syntax.condition);
      return page.write(";");
    case "for": {
      const condition = syntax.condition
        ? ` ${printExpression(syntax.condition, page.margin)}`
        : "";
      const step = syntax.step.map((action) => ` ${printAction(action, page.margin)}`).join(",");
      page.write(
        `for (${syntax.start.map((action) => printAction(action, page.margin)).join(", ")};${condition};${step})`,
      );
      return writeLoopBody(page, "", syntax.body);
    }
    case "each":
      page.write(
        `for (${printType(syntax.type)} ${quoteName(syntax.name.text)} : ${printExpression(syntax.list, page.margin)})`,
      );
      return writeLoopBody(page, "", syntax.body);
    default:
      page.write(printSimple(syntax, page.margin) ?? "");
  }
}

function writeBraces(page: Page, { statements, closing }: BracesSyntax): void {
  page.braces(statements, closing, (statement) => writeStatement(page, statement));
}

function writeDeclaration(page: Page, syntax: Declaration): void {
  page.write(printAction(syntax, page.margin));
  if (syntax.sets) {
    page.write(" ");
    page.braces(syntax.sets, syntax.closing, (set) => writeDeclaration(page, set));
  }
  page.write(";");
}

/** A keyword and its condition, which breaks before each `and` or `or` if it is too long. */
function writeCondition(page: Page, keyword: string, condition: ExpressionSyntax): void {
  const whole = `${keyword} (${printExpression(condition)})`;
  const canBreak = condition.kind === "and" || condition.kind === "or" || whole.includes("\n");
  if (page.fits(whole) || !canBreak) return page.write(whole);
  page.write(`${keyword} (`);
  page.indented(() => page.write(printOnLines(condition, page.margin)));
  page.write(")");
}

function printAction(syntax: ActionSyntax, margin: string): string {
  if (syntax.kind === "action") return printExpression(syntax.value, margin);
  const declarators = syntax.declarators.map(
    ({ name, value }) =>
      quoteName(name.text) + (value ? ` = ${printExpression(value, margin)}` : ""),
  );
  return `${syntax.static ? "static " : ""}${printType(syntax.type)} ${declarators.join(", ")}`;
}

/** A statement that holds no other. */
function printSimple(syntax: StatementSyntax, margin: string): string | undefined {
  if (syntax.kind === "action" || syntax.kind === "declaration")
    return `${printAction(syntax, margin)};`;
  if (syntax.kind === "return")
    return syntax.value ? `return ${printExpression(syntax.value, margin)};` : "return;";
  return syntax.kind === "break" || syntax.kind === "continue" ? `${syntax.kind};` : undefined;
}

function printInline(syntax: StatementSyntax): string | undefined {
  const text = syntax.before || syntax.after ? undefined : printSimple(syntax, "");
  return text?.includes("\n") ? undefined : text;
}

function writeIf(page: Page, syntax: IfSyntax): void {
  const { otherwise } = syntax;
  const body = otherwise && endsWithOpenIf(syntax.body) ? inBraces(syntax.body) : syntax.body;
  writeCondition(page, "if", syntax.condition);
  const first = printInline(body);
  const second = otherwise && printInline(otherwise);
  if (first && (!otherwise || second)) {
    if (page.fits(` then ${first}${second ? ` else ${second}` : ""}`)) {
      return page.write(` then ${first}${second ? ` else ${second}` : ""}`);
    }
    return page.indented(() => {
      page.write(`then ${first}`);
      page.endLine();
      if (second) page.write(`else ${second}`);
    });
  }
  writeBranch(page, " then", body);
  if (!otherwise) return;
  if (body.kind !== "braces") page.endLine();
  const keyword = body.kind === "braces" ? " else" : "else";
  if (otherwise.kind !== "if" || otherwise.before) return writeBranch(page, keyword, otherwise);
  page.write(`${keyword} `);
  writeIf(page, otherwise);
}

function writeBranch(page: Page, keyword: string, syntax: StatementSyntax): void {
  page.write(keyword);
  const inline = printInline(syntax);
  if (syntax.kind === "braces") {
    page.write(" ");
    writeBraces(page, syntax);
  } else if (inline && page.fits(` ${inline}`)) page.write(` ${inline}`);
  else page.indented(() => page.lines([syntax], (statement) => writeStatement(page, statement)));
}

function writeLoopBody(page: Page, keyword: string, body: StatementSyntax): void {
  writeBranch(page, keyword, body.kind === "do" ? inBraces(body) : body);
}

/** An `else` after it would be taken for its own. Only XML can ask for that. */
function endsWithOpenIf(syntax: StatementSyntax): boolean {
  if (syntax.kind === "if") return !syntax.otherwise || endsWithOpenIf(syntax.otherwise);
  return (
    (syntax.kind === "while" || syntax.kind === "for" || syntax.kind === "each") &&
    endsWithOpenIf(syntax.body)
  );
}

function inBraces(statement: StatementSyntax): BracesSyntax {
  return { kind: "braces", statements: [statement], from: statement.from, to: statement.to };
}
