import type { Code, Compiler } from "../../compiler/compiler";
import type { Expression, Rule } from "../../language/checked";
import {
  callsAnyBlock,
  conditionsOf,
  conjunctsOf,
  containsPart,
  localsIn,
  statementsOf,
} from "../../language/walk";
import { demand, listAddedTo, mayAct, type PlainValues } from "./plainValues";
import { bitOf, bitsOf, byStretch, STRETCH, stretchOf } from "./stretches";

/** Judges a rule, and follows a firing with `after`. `isRevisited`: it may be judged again. */
type Turn = (rule: Rule, after: Code, isRevisited: boolean) => Code;

/** Keeps an agenda of so many places in the order of their priorities, and gives its new length. */
const ENTER = `(places,priorities,count,place,priority)=>{let at=count;
for(;at>0&&priorities[at-1]<priority;at--){places[at]=places[at-1];priorities[at]=priorities[at-1];}
places[at]=place;priorities[at]=priority;return count+1;}`;

/** Code that fires the best-ranked of some rules until none is left. A local is the complement of its index here. */
export class PlainChain {
  /** For each rule, the places of the others whose conditions read what it changes. */
  private readonly readers: number[][];
  private readonly changed: Set<number>;

  constructor(
    private readonly rules: readonly Rule[],
    private readonly compiler: Compiler,
    private readonly values: PlainValues,
  ) {
    const readers = new Map<number, number[]>();
    rules.forEach(({ conditionReads, body }, place) => {
      // The engine judges a condition anew after every firing, and counts the firings of its blocks.
      demand(!conditionsOf(body).some((each) => containsPart(each, callsAnyBlock)));
      const locals = conditionsOf(body).flatMap(localsIn);
      for (const read of [...conditionReads, ...locals.map((local) => ~local)])
        if (!readers.get(read)?.push(place)) readers.set(read, [place]);
    });
    const changes = rules.map((rule) => this.changesOf(rule));
    this.changed = new Set(changes.flat());
    this.readers = changes.map((own, place) =>
      [...new Set(own.flatMap((at) => readers.get(at) ?? []))].filter((at) => at !== place),
    );
  }

  /** Whether a firing can make an earlier rule true. */
  get goesBack(): boolean {
    return this.readers.some((own, place) => own.some((at) => at < place));
  }

  /**
   * For rules that are in the order of their ranks. They are the cases of a switch, which one pass falls
   * through. A firing opens the earlier rules that read what it changes. Each of those is judged on
   * its own, until none is open and the pass goes on from `$reach`.
   */
  inOrder(turn: Turn): Code {
    const { rules, readers } = this;
    if (!this.goesBack) return rules.map((rule) => turn(rule, "", false)).join("\n");
    const each = (code: (stretch: number) => Code): Code => byStretch(rules.length, code).join("");
    const reopened = new Set(readers.flatMap((own, place) => own.filter((at) => at < place)));
    for (const place of reopened) for (const at of readers[place]) reopened.add(at);
    const cases = rules.map((rule, place) => {
      const isRevisited = reopened.has(place);
      const opens = readers[place].filter((at) => isRevisited || at < place);
      const close = `$closed${stretchOf(place)}|=${bitOf(place)};`;
      const after = [
        isRevisited ? `${close}$open${stretchOf(place)}&=${~bitOf(place)};` : "",
        each((at) => (bitsOf(opens, at) ? `$open${at}|=${bitsOf(opens, at)}&~$closed${at};` : "")),
        opens.some((at) => at < place) ? `if($reach<=${place})$reach=${place + 1};break;` : "",
      ];
      const code = turn(rule, after.join(""), isRevisited);
      if (!isRevisited) return `case ${place}:${code}`;
      return `case ${place}:if(${this.isHopeless(rule)}){${close}}else{${code}}if($reach>${place})break;`;
    });
    const next = each(
      (at) =>
        `if($open${at}!==0){t=$open${at}&-$open${at};$open${at}^=t;$at=${at * STRETCH + 31}-Math.clz32(t);` +
        "if($at<$reach)continue;}",
    );
    return [
      `${each((at) => `let $open${at}=0,$closed${at}=0;`)}for(let $at=0,$reach=0;;){switch($at){`,
      ...cases,
      `default:break $block${rules[0].block};}${next}${each((at) => `$open${at}=`)}0;$at=$reach;}`,
    ].join("\n");
  }

  /**
   * For rules whose priorities are worked out from what they do not change, and which are otherwise in
   * the order of their ranks. Those that can fire are sorted for each row.
   */
  byPriority(turn: Turn): Code {
    const { rules, compiler, values } = this;
    const places = compiler.constant(`new Int32Array(${rules.length})`);
    const priorities = compiler.constant(`new Float64Array(${rules.length})`);
    const entries = rules.map((rule, place) => {
      const { priority } = rule;
      const enter = (value: Code): Code =>
        `if(!(${this.isHopeless(rule)}))$count=${compiler.helper(ENTER)}(${places},${priorities},$count,${place},${value});`;
      if (typeof priority === "number") return enter(compiler.literal(priority));
      demand(this.isSteady(priority) && localsIn(priority).length === 0);
      return `$priority=${values.value(priority)}??1;${enter("$priority")}`;
    });
    const isRead = new Set(this.readers.flat());
    const cases = rules.map((rule, place) => {
      const after = `${places}[$at]=-1;${this.readers[place].length > 0 ? "$at=-1;" : ""}`;
      return `case ${place}:${turn(rule, after, isRead.has(place))}break;`;
    });
    return [
      "let $count=0,$priority=0;",
      ...entries,
      `for(let $at=0;$at<$count;$at++)switch(${places}[$at]){`,
      ...cases,
      "}",
    ].join("\n");
  }

  /** Gives a Boolean: whether the rule is sure not to fire, whatever the others do. */
  private isHopeless({ body }: Rule): Code {
    const parts = body.kind === "if" && !body.otherwise ? conjunctsOf(body.condition) : [];
    const harmless = parts.slice(0, parts.some(mayAct) ? parts.findIndex(mayAct) : undefined);
    const steady = harmless.filter((part) => this.isSteady(part));
    return steady.map((part) => this.values.is(part, false)).join("||") || "false";
  }

  private isSteady(expression: Expression): boolean {
    return !containsPart(expression, (part) =>
      part.kind === "variable" || part.kind === "is"
        ? this.changed.has(part.variable)
        : part.kind === "local"
          ? this.changed.has(~part.local)
          : callsAnyBlock(part),
    );
  }

  private changesOf(rule: Rule): number[] {
    const further = statementsOf(rule).flatMap((each) => {
      if (each.kind === "assign" && each.target.kind === "local") return ~each.target.local;
      // A list that a block adds to is among its reads.
      if (each.kind === "evaluate" && each.expression.kind === "callBlock")
        return this.compiler.ruleset.blocks[each.expression.block].reads;
      return listAddedTo(each) ?? [];
    });
    return [...rule.writes, ...further];
  }
}
