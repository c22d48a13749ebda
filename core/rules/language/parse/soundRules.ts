import type { PartialParse, Tree } from "@lezer/common";
import { ExternalTokenizer } from "@lezer/lr";
import { parser } from "../grammar/generated/parser";
import * as terms from "../grammar/generated/terms";
import { soundRuns } from "../grammar/soundRuns";
import { move, spansIn } from "../syntax/spans";
import type { Span } from "../syntax/tree";
import { Descent, type RuleKind } from "./descent";
import { MOST_RECOVERY, MOST_RULES } from "./limits";
import { NO_CHILDREN, type Node } from "./nodes";
import { plainFactAt } from "./plainFact";
import { Reader } from "./reader";
import { buildRule } from "./rules";
import { afterGap } from "./scanner";
import { buildRow } from "./tables";

const ALL_KINDS: RuleKind[] = ["Rule", "ClauseRule", "Row"];
const TERMS = { Rule: terms.SoundRules, ClauseRule: terms.SoundClauses, Row: terms.SoundRows };
/** More than any tokenizer looks past the end of its token. */
const LOOKAHEAD = 32;
const NO_COMMENTS: Span[] = [];

/** A rule, clause or row without a fault in its syntax. */
interface Sound extends Node {
  /** The comments in it that none of its parts took. */
  comments: Span[];
  /** How far the text after it had a say. */
  beyond: number;
}

interface Run {
  rules: Sound[];
  comments: Span[];
}

/**
 * After an error, the parser weighs ways of going on over the next few tokens, and a long one would tip
 * that. Lezer does not declare this field, so a test holds the errors equal to the grammar's own.
 */
const isRecovering = (parse: PartialParse): boolean =>
  (parse as PartialParse & { recovering: number }).recovering > 0;

/**
 * The parser's time goes by the token, and a long ruleset is nearly all sound rules. So each run of
 * them is read here and given to the parser as one token, which leaves it the rest and every error.
 */
export class SoundRules {
  private source = "";
  private count = 0;
  private readonly runs = new Map<number, Run>();

  /** `kept`, by where they start, lasts from one text to the next. */
  constructor(
    private readonly kinds = ALL_KINDS,
    private kept?: Map<number, Sound>,
  ) {}

  /** For a text that is being edited. Each parse moves the syntax that the one before gave, in place. */
  static keeping(): SoundRules {
    return new SoundRules(ALL_KINDS, new Map());
  }

  /** The tree stops at `cut`, if there are too many errors. Past `MOST_RULES`, there is none. */
  parse(source: string): { tree?: Tree; cut?: number } {
    this.kept &&= outsideEdit(this.kept, this.source, source);
    this.source = source;
    this.runs.clear();
    this.count = 0;
    const descent = new Descent(source);
    const tokenizer = new ExternalTokenizer(
      (input, stack) => {
        if (input.next <= 32 || isRecovering(parse)) return;
        const kind = this.kinds.find((each) => stack.canShift(TERMS[each]));
        const last = kind && this.runAt(descent, kind, input.pos).rules.at(-1);
        if (last) input.acceptToken(TERMS[kind], last.to - input.pos);
      },
      { contextual: true },
    );
    const parse = parser
      .configure({ tokenizers: [{ from: soundRuns, to: tokenizer }] })
      .startParse(source);
    for (let recovery = 0; this.count <= MOST_RULES;) {
      const tree = parse.advance();
      if (tree) return { tree, cut: parse.stoppedAt ?? undefined };
      if (isRecovering(parse) && ++recovery === MOST_RECOVERY) parse.stopAt(parse.parsedPos);
    }
    return {};
  }

  readonly nodesOf = ({ from, to }: Span, comments: Span[]): Node[] => {
    const run = this.runs.get(from)!;
    for (const comment of run.comments) if (comment.from < to) comments.push(comment);
    return run.rules;
  };

  private runAt(descent: Descent, kind: RuleKind, from: number): Run {
    const known = this.runs.get(from);
    if (known?.rules[0].name === kind) return known;
    const run: Run = { rules: [], comments: [] };
    for (let at = from, next; this.count <= MOST_RULES && (next = this.read(descent, kind, at));) {
      this.count++;
      run.rules.push(next);
      for (const comment of next.comments) run.comments.push(comment);
      at = afterGap(this.source, next.to, kind === "ClauseRule", run.comments);
    }
    if (run.rules.length > 0) this.runs.set(from, run);
    return run;
  }

  private read(descent: Descent, name: RuleKind, from: number): Sound | undefined {
    const earlier = this.kept?.get(from);
    if (earlier?.name === name) return earlier;
    let built: Node["built"] = name === "ClauseRule" ? plainFactAt(this.source, from) : undefined;
    let to = built?.to ?? 0;
    let comments = NO_COMMENTS;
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
    const beyond = (name === "Rule" ? descent.to - to : 0) + LOOKAHEAD;
    const sound: Sound = {
      name,
      from,
      to,
      children: NO_CHILDREN,
      broken: false,
      built,
      comments,
      beyond,
    };
    if (this.kept?.set(from, sound)) sound.spans = spansIn(sound);
    return sound;
  }
}

/** The rules that lie clear of what differs between two texts, moved to their places in the second. */
function outsideEdit(rules: Map<number, Sound>, before: string, after: string): Map<number, Sound> {
  const shorter = Math.min(before.length, after.length);
  const by = after.length - before.length;
  let [start, end] = [0, before.length];
  // Long stretches compare many times faster than their characters do.
  for (const step of [4096, 64, 1])
    while (
      start + step <= shorter &&
      before.slice(start, start + step) === after.slice(start, start + step)
    )
      start += step;
  for (const step of [4096, 64, 1])
    while (
      Math.min(end, end + by) - step >= start &&
      before.slice(end - step, end) === after.slice(end + by - step, end + by)
    )
      end -= step;
  const kept = new Map<number, Sound>();
  for (const rule of rules.values()) {
    if (rule.from < end && rule.to + rule.beyond > start) continue;
    if (rule.from >= end && by !== 0) for (const span of rule.spans!) move(span, by);
    kept.set(rule.from, rule);
  }
  return kept;
}
