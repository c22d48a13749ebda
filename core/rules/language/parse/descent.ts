import { castLength } from "../grammar/casts";
import { parser } from "../grammar/generated/parser";
import { cellLength } from "../grammar/tableTokens";
import { readTermToken } from "../grammar/termTokens";
import { NO_CHILDREN, type Node } from "./nodes";
import { Scanner } from "./scanner";

export type RuleKind = "Rule" | "ClauseRule" | "Row";

const setOf = (names: string): Set<string> => new Set(names.split(" "));
const PREFIXES = setOf("- + ! not Step");
const INFIXES = setOf("+ - * / % Compare = Update and or && ||");
const LEAVES = setOf("Number String true false null this EmptyBrackets");
const AFTER_TYPE_NAMES = setOf("name TypeArgument EmptyBrackets");
const AFTER_IS = setOf("name not null true false");
const AFTER_RULES = setOf("name : [ { } ; disabled template variables");
const QUANTIFIERS = setOf("! not exists");
const JOINERS = setOf("& && and ,");
const TERM_GROUPS = new Map([
  ["(", ["TermGroup", ")"]],
  ["[", ["TermList", "]"]],
  ["{", ["TermBraces", "}"]],
]);

/** Well below the limit on nesting, which is the parser's to report. */
const MOST_DEPTH = 100;
const UNSURE = new Error("Left to the parser");

/**
 * Reads the common forms of one rule by recursive descent, into the nodes that the grammar gives, less
 * the marks that no builder reads. It gives up on all else: errors, templates, rare forms.
 */
export class Descent extends Scanner {
  /** The children so far of the nodes that are open, the first `count` of it. */
  private readonly gathered: Node[] = [];
  private count = 0;
  /** For each open node, where its children start in `gathered`, and where it starts in the text. */
  private readonly opened: number[] = [];
  /** Of the last token that was passed. */
  private end = 0;

  read(kind: RuleKind | "Formula", from: number): Node | undefined {
    if (this.opened.length > 0) this.opened.length = 0;
    if (this.comments.length > 0) this.comments = [];
    this.count = 0;
    this.to = from;
    this.scan();
    if (this.from > from || this.token === "}") return undefined;
    try {
      this.open();
      if (kind === "Formula") {
        this.expression();
        this.need(this.from === this.source.length);
      } else if (kind === "Row") this.cells();
      else this.rule(kind);
      this.close(kind);
      return this.gathered[0];
    } catch (error) {
      if (error === UNSURE) return undefined;
      throw error;
    }
  }

  private rule(kind: RuleKind): void {
    this.take("disabled");
    this.take("name", "Label");
    if (this.token === "{") {
      this.open();
      do this.pass();
      while (this.take("name", "VariableName") && this.at(","));
      this.expect("}");
      this.close("Periods");
    }
    if (this.token === "[") this.around("Priority", "[", "]");
    if (kind === "ClauseRule") return this.clause();
    this.expect(":");
    if (this.token === "when") this.when();
    else if (this.token === "preconditions") {
      this.open();
      this.pass();
      this.around("Condition", "(", ")");
      this.expect("decisions");
      this.braces();
      this.close("Policy");
    } else this.statement();
    // The parser may take a stray token for a part of the rule before it.
    this.need(AFTER_RULES.has(this.token));
  }

  private when(): void {
    this.open();
    this.pass();
    this.open();
    this.need(this.token === "(");
    do {
      this.pass();
      this.open();
      const isQuantified = QUANTIFIERS.has(this.token) && this.take(this.token);
      this.typeAndName();
      if (!isQuantified && this.skip("=")) this.aggregate();
      else if (QUANTIFIERS.has(this.token)) this.take(this.token);
      this.test();
      this.close("Selector");
    } while (JOINERS.has(this.token));
    this.expect(")");
    this.close("Selectors");
    this.skip("do");
    this.braces();
    this.close("When");
  }

  private aggregate(): void {
    this.open();
    this.need(this.take("name", "FunctionName") && this.skip("("));
    this.open();
    this.typeAndName();
    this.test();
    this.close("Pattern");
    if (this.skip(",")) this.expression();
    this.expect(")");
    this.close("Aggregate");
  }

  private test(): void {
    if (this.token !== "(") return;
    this.open();
    this.pass();
    if (!this.at(")")) this.expression();
    this.expect(")");
    this.close("Test");
  }

  private typeAndName(): void {
    this.type();
    this.need(this.take("name", "Definition"));
  }

  private type(): void {
    this.open();
    this.need(this.take("name", "TypeName"));
    this.take("TypeArgument");
    while (this.take("EmptyBrackets"));
    this.close("Type");
  }

  /** A `branch` of an `if` needs no semicolon before `else`. */
  private statement(branch = false): void {
    if (this.token === "{") {
      this.braces();
      this.skip(";");
      return;
    }
    this.open();
    if (this.skip("if")) {
      this.around("Condition", "(", ")");
      this.skip("then");
      this.statement(true);
      if (this.take("else")) this.statement();
      return this.close("If");
    }
    if (this.at("while") || this.at("for")) return this.loop();
    if (this.token === "return") {
      this.open();
      this.pass();
      if (!this.at(";")) this.expression();
      this.close("Return");
    } else if (this.at("name") && AFTER_TYPE_NAMES.has(this.ahead(1))) this.local();
    else if (!this.take("break") && !this.take("continue")) this.expression();
    this.need(this.skip(";") || (branch && this.token === "else"));
    this.close("Simple");
  }

  /** Closes the node that is open. */
  private loop(): void {
    let name = "While";
    if (this.skip("while")) this.around("Condition", "(", ")");
    else {
      this.pass();
      this.expect("(");
      name = this.ahead(2) === ":" ? "Each" : "For";
      if (name === "Each") {
        this.typeAndName();
        this.expect(":");
        this.expression();
      } else {
        this.open();
        this.local();
        this.close("ForStart");
        this.expect(";");
        this.expression();
        this.expect(";");
        this.open();
        this.expression();
        this.close("ForStep");
      }
      this.expect(")");
    }
    this.skip("do");
    this.statement();
    this.close(name);
  }

  private braces(): void {
    this.open();
    this.expect("{");
    while (!this.skip("}")) if (!this.skip(";")) this.statement();
    this.close("Braces");
  }

  private local(): void {
    this.open();
    this.type();
    do {
      this.open();
      this.need(this.take("name", "Definition"));
      if (this.take("=")) this.expression();
      this.close("Declarator");
    } while (this.skip(","));
    this.close("Local");
  }

  private expression(): void {
    this.open();
    for (;;) {
      this.operand();
      if (this.token === "?") this.around("Choice", "?", ":");
      else if (INFIXES.has(this.token)) this.take(this.token);
      else return this.close("Expression");
    }
  }

  private operand(): void {
    for (;;) {
      const cast = this.token === "(" ? castLength(this) : 0;
      if (cast > 0) this.to = this.from + cast;
      else if (!PREFIXES.has(this.token)) break;
      this.take(this.token, cast > 0 ? "Cast" : this.token);
    }
    this.primary();
    for (;;) {
      if (this.token === "[") this.around("Index", "[", "]");
      else if (this.token === ".") {
        this.open();
        this.pass();
        this.need(this.take("name", "PropertyName"));
        if (this.at("(")) this.list("Arguments", "(", ")");
        this.close("Member");
      } else if (!this.take("Step")) break;
    }
    if (this.token !== "is") return;
    this.open();
    this.take("is");
    this.need(AFTER_IS.has(this.token));
    while (AFTER_IS.has(this.token)) this.take(this.token);
    this.close("Is");
  }

  private primary(): void {
    const { token, from } = this;
    if (this.take("name", "VariableName")) {
      if (this.token !== "(") return;
      this.gathered[this.count - 1].name = "FunctionName";
      this.opened.push(this.count - 1, from);
      this.list("Arguments", "(", ")");
      this.close("Call");
    } else if (LEAVES.has(token)) this.take(token);
    else if (token === "[") this.list("List", "[", "]");
    else if (token === "new") {
      this.open();
      this.take("new");
      this.type();
      this.list("Arguments", "(", ")");
      this.close("New");
    } else this.around("Group", "(", ")");
  }

  private around(name: string, opener: string, closer: string): void {
    this.open();
    this.expect(opener);
    this.expression();
    this.expect(closer);
    this.close(name);
  }

  private list(name: string, opener: string, closer: string): void {
    this.open();
    this.expect(opener);
    while (this.token !== closer) {
      this.expression();
      if (!this.skip(",")) break;
    }
    this.expect(closer);
    this.close(name);
  }

  private clause(): void {
    // `:-` starts a directive, and before a clause has begun two slashes start a comment.
    this.need(this.token === ":" && this.source[this.to] !== "-");
    this.scanTerm();
    this.need(this.token !== "ClauseEnd" && !this.source.startsWith("//", this.from));
    this.open();
    this.terms("ClauseEnd");
    this.close("Clause");
  }

  /** Takes the tokens up to and with `closer`, and looks at none after it. */
  private terms(closer: string): void {
    for (; this.token !== closer; this.scanTerm()) {
      const group = this.token.length === 1 && TERM_GROUPS.get(this.token);
      if (group) {
        this.open();
        this.add(this.token);
        this.scanTerm();
        this.terms(group[1]);
        this.close(group[0]);
      } else {
        this.need(
          this.token.length > 1
            ? this.token !== "ClauseEnd" && this.token !== "TermSetting"
            : this.token === "," || this.token === "|",
        );
        this.add(this.token);
      }
    }
    this.add(closer);
  }

  private scanTerm(): void {
    const first = this.passGap(true);
    this.to = this.from + 1;
    if ("(),]{}|".includes(first)) this.token = first;
    else if (first === "[") this.token = this.bracket();
    else {
      const token = readTermToken(this, first);
      this.token = token ? parser.nodeSet.types[token[0]].name : "";
      if (token) this.to = this.from + token[1];
    }
  }

  private cells(): void {
    this.take("disabled");
    this.need(this.token === "|");
    this.open();
    while (this.source[this.from] === "|") {
      this.to = this.from + 1;
      this.add("Bar");
      this.from = this.to;
      this.end = this.from += cellLength(this);
    }
    this.close("Cells");
  }

  private at(token: string): boolean {
    return this.token === token;
  }

  private add(name: string): void {
    const { from, to } = this;
    this.gathered[this.count++] = { name, from, to, children: NO_CHILDREN, broken: false };
    this.end = to;
  }

  private pass(): void {
    this.end = this.to;
    this.scan();
  }

  /** Makes a node of the token, if it is next. */
  private take(token: string, name = token): boolean {
    if (this.token !== token) return false;
    this.add(name);
    this.scan();
    return true;
  }

  private skip(token: string): boolean {
    if (this.token !== token) return false;
    this.pass();
    return true;
  }

  private expect(token: string): void {
    this.need(this.skip(token));
  }

  private need(isSo: boolean): void {
    if (!isSo) throw UNSURE;
  }

  private open(): void {
    this.need(this.opened.push(this.count, this.from) < 2 * MOST_DEPTH);
  }

  private close(name: string): void {
    const from = this.opened.pop()!;
    const start = this.opened.pop()!;
    const children = this.gathered.slice(start, this.count);
    this.gathered[start] = { name, from, to: this.end, children, broken: false };
    this.count = start + 1;
  }
}
