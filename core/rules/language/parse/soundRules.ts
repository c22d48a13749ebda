import type { Tree } from "@lezer/common";
import { ExternalTokenizer, type Stack } from "@lezer/lr";
import { parser } from "../grammar/generated/parser";
import * as terms from "../grammar/generated/terms";
import { soundRuns } from "../grammar/soundRuns";
import type { Span } from "../syntax/tree";
import { Descent, type RuleKind } from "./descent";
import { NO_CHILDREN, type Node } from "./nodes";
import { plainFactAt } from "./plainFact";
import { Reader } from "./reader";
import { buildRule } from "./rules";
import { afterBlanks } from "./scanner";
import { buildRow } from "./tables";

const TERMS = { Rule: terms.SoundRules, ClauseRule: terms.SoundClauses, Row: terms.SoundRows };
const NO_COMMENTS: Span[] = [];

/** A rule, clause or row without a fault in its syntax. */
interface Sound extends Node {
  /** The comments in it that none of its parts took. */
  comments: Span[];
}

/**
 * After an error, the parser weighs ways of going on over the next few tokens, and a long one would tip
 * that. Lezer does not declare this field, so a test holds the errors equal to the grammar's own.
 */
const isRecovering = (stack: Stack): boolean =>
  (stack as Stack & { p: { recovering: number } }).p.recovering > 0;

/**
 * The parser's time goes by the token, and a long ruleset is nearly all sound rules. So each run of
 * them is read here and given to the parser as one token, which leaves it the rest and every error.
 */
export class SoundRules {
  private source = "";
  private readonly runs = new Map<number, Sound[]>();

  constructor(private readonly kinds: RuleKind[] = ["Rule", "ClauseRule", "Row"]) {}

  parse(source: string): Tree {
    this.source = source;
    const descent = new Descent(source);
    const tokenizer = new ExternalTokenizer(
      (input, stack) => {
        if (input.next <= 32 || isRecovering(stack)) return;
        const kind = this.kinds.find((each) => stack.canShift(TERMS[each]));
        const last = kind && this.runAt(descent, kind, input.pos).at(-1);
        if (last) input.acceptToken(TERMS[kind], last.to - input.pos);
      },
      { contextual: true },
    );
    return parser.configure({ tokenizers: [{ from: soundRuns, to: tokenizer }] }).parse(source);
  }

  readonly nodesOf = ({ from }: Span, comments: Span[]): Node[] => {
    const run = this.runs.get(from)!;
    for (const sound of run) for (const comment of sound.comments) comments.push(comment);
    return run;
  };

  private runAt(descent: Descent, kind: RuleKind, from: number): Sound[] {
    const known = this.runs.get(from);
    if (known?.[0].name === kind) return known;
    const run: Sound[] = [];
    for (let at = from, next; (next = this.read(descent, kind, at));) {
      run.push(next);
      at = afterBlanks(this.source, next.to);
    }
    if (run.length > 0) this.runs.set(from, run);
    return run;
  }

  private read(descent: Descent, name: RuleKind, from: number): Sound | undefined {
    let built: Node["built"] = name === "ClauseRule" ? plainFactAt(this.source, from) : undefined;
    let [to, comments] = [built?.to ?? 0, NO_COMMENTS];
    if (!built) {
      const node = descent.read(name, from);
      if (!node) return undefined;
      to = node.to;
      const inside = descent.comments.filter((comment) => comment.from < to);
      const reader = new Reader(this.source, inside);
      built = name === "Row" ? buildRow(reader, node) : buildRule(reader, node);
      if (reader.findings.length > 0) return undefined;
      if (inside.length > 0) comments = reader.untaken();
    }
    return { name, from, to, children: NO_CHILDREN, broken: false, built, comments };
  }
}
