import { printType, quoteName } from "../syntax/names";
import type {
  BlockSyntax,
  Member,
  NameSyntax,
  ParameterSyntax,
  RulesetSyntax,
  RuleSyntax,
  SelectorSyntax,
  Term,
  WhenSyntax,
} from "../syntax/tree";
import { printExpression } from "./expressions";
import { INDENT, Page } from "./page";
import { writeBraces, writeCondition, writeDeclaration, writeStatement } from "./statements";
import { ARGUMENT_PRIORITY, printGoals, printTerm } from "./terms";

/** Tidy text that reads back as the same tree. */
export function printRuleset(syntax: RulesetSyntax): string {
  const page = new Page();
  const members = syntax.members.map((member) =>
    member.kind === "block" ? { ...member, spaced: true } : member,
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
    case "functions":
      return writeSection(
        page,
        member.kind,
        member.functions.map(({ name, arity }) => `${quoteName(name.text)}/${arity}`),
      );
    case "block":
      return writeBlock(page, member);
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

function printParameters(parameters: readonly ParameterSyntax[]): string {
  return `(${parameters.map(({ type, name }) => `${printType(type)} ${quoteName(name.text)}`).join(", ")})`;
}

function namesOf(names: readonly NameSyntax[]): string[] {
  return names.map(({ name }) => quoteName(name.text));
}
