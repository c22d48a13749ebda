import type { Block, Local, Rule } from "../checked";
import { move, spansIn } from "../syntax/spans";
import type { Span } from "../syntax/tree";
import { type Context, FAULTY } from "./context";

/** A rule that was checked without a finding, and all that its check did to the context. */
interface Kept {
  rule: Rule;
  /** Stands for all that its names could mean. */
  setting: number;
  locals: Local[];
  risks: number;
  /** Found when the rule first moves, as most are never used again while declarations are typed. */
  spans?: (Span & { local?: number })[];
}

/**
 * The checked rules of a text that is being edited. One is used again, moved in place, while its syntax
 * is the very same and nothing that it can see has changed.
 */
export class Recall {
  /** For the rules whose reads and writes hold whatever other blocks do: whether they are pure. */
  readonly purity = new WeakMap<Rule, boolean>();
  private readonly kept = new WeakMap<object, Kept>();
  private numbers = new Map<string, number>();
  private earlierNumbers = this.numbers;
  private count = 0;
  private declarations = 0;

  /** Starts a check, once everything is declared. */
  begin({ ruleset, environment, modelNames }: Context): void {
    [this.earlierNumbers, this.numbers] = [this.numbers, new Map<string, number>()];
    const { classes, variables, functions, blocks } = ruleset;
    this.declarations = this.numberOf([
      classes,
      variables,
      functions,
      blocks,
      modelNames,
      environment,
    ]);
  }

  /**
   * Gives the checking of a block's rules. `heading` is whatever else they depend on, and `syntax` any
   * object in a rule's. A rule that comes back has yet to be given its index, line, label and comment.
   */
  within(context: Context, block: Block, heading?: unknown): CheckRule {
    const { locals, classes } = context.ruleset;
    let setting = this.numberOf([this.declarations, block.index, heading]);
    let [classCount, sharedCount] = [0, 0];
    return (syntax, { from }, check) => {
      if (classCount < classes.length || sharedCount < block.shared.length) {
        setting = this.numberOf([
          setting,
          classes.slice(classCount),
          block.shared.slice(sharedCount),
        ]);
        [classCount, sharedCount] = [classes.length, block.shared.length];
      }
      const known = this.kept.get(syntax);
      if (known?.setting === setting) return revived(context, known, from);
      const { risks, ties } = context;
      const first = locals.length;
      const rule = check();
      const declares = classCount < classes.length || sharedCount < block.shared.length;
      if (declares || context.ties > ties || context.imported.size > 0) return rule;
      const own = locals.slice(first);
      this.kept.set(syntax, { rule, setting, locals: own, risks: context.risks - risks });
      return rule;
    };
  }

  /** The same for equal data in this check and the one before. */
  private numberOf(data: unknown[]): number {
    const key = keyOf(data);
    const number = this.numbers.get(key) ?? this.earlierNumbers.get(key) ?? ++this.count;
    this.numbers.set(key, number);
    return number;
  }
}

/** Equal for equal data, wherever in the text it stands. */
export function keyOf(data: object): string {
  return JSON.stringify(data, (name, value: unknown) => {
    if (name === "from" || name === "to") return undefined;
    return value === FAULTY ? "faulty" : value instanceof Map ? [...value] : value;
  });
}

type CheckRule = (syntax: object, span: Span, check: () => Rule) => Rule;

function revived(context: Context, kept: Kept, from: number): Rule {
  const { rule, locals, risks } = kept;
  const by = from - rule.from;
  const all = context.ruleset.locals;
  const first = locals.length > 0 ? locals[0].index : all.length;
  if (by !== 0 || first !== all.length) {
    kept.spans ??= [...new Set(spansIn(locals, spansIn(rule)))].filter(
      (span) => span.from >= rule.from,
    );
    for (const part of kept.spans) {
      move(part, by);
      if (part.local !== undefined && part.local >= first) part.local += all.length - first;
    }
  }
  for (const local of locals) local.index = all.push(local) - 1;
  context.risks += risks;
  return rule;
}
