import { printType, quoteName } from "../syntax/names";
import type {
  ActionSyntax,
  BracesSyntax,
  Declaration,
  ExpressionSyntax,
  StatementSyntax,
} from "../syntax/tree";
import { printExpression, printOnLines } from "./expressions";
import type { Page } from "./page";

type IfSyntax = StatementSyntax & { kind: "if" };

export function writeStatement(page: Page, syntax: StatementSyntax): void {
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

export function writeBraces(page: Page, { statements, closing }: BracesSyntax): void {
  page.braces(statements, closing, (statement) => writeStatement(page, statement));
}

export function writeDeclaration(page: Page, syntax: Declaration): void {
  page.write(printAction(syntax, page.margin));
  if (syntax.sets) {
    page.write(" ");
    page.braces(syntax.sets, syntax.closing, (set) => writeDeclaration(page, set));
  }
  page.write(";");
}

/** A keyword and its condition, which breaks before each `and` or `or` if it is too long. */
export function writeCondition(page: Page, keyword: string, condition: ExpressionSyntax): void {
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
