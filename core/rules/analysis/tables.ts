import { joined } from "../../base";
import { type Block, type Expression, nameOf, type Rule, type Ruleset } from "../language/checked";
import { ENTRY_BLOCKS } from "../language/engines";
import { type Edit, type Finding, quickFix, warningAt } from "../language/problem";
import { masked } from "../language/tables/cells";
import { HIT_POLICIES } from "../language/tables/policies";
import { actionsOf, expressionsOf, hasTrait, walkRuleset } from "../language/walk";
import type { Analysis } from "./analysis";
import {
  type Box,
  BoxIndex,
  type Budget,
  findUncovered,
  intersectBoxes,
  meeting,
  subjectsIn,
} from "./cases/boxes";
import { constantOf } from "./cases/caseSets";
import { cellFor } from "./cases/cellFor";
import { intersect, meet, unionOf, without } from "./cases/ranges";
import type { Subject } from "./cases/subjects";
import { MOST_OF_A_CODE } from "./wording";

const MOST_GAPS = 10;

/** Some of the cases that a row matches. */
interface Cover {
  box: Box;
  row: Rule;
}

/** `gap`, `overlap` and `never-run`: the checks of decision tables. */
export function tableWarnings(analysis: Analysis): Finding[] {
  const { ruleset } = analysis;
  const tables = ruleset.blocks.filter(({ table }) => table);
  if (tables.length === 0) return [];
  const deciding = tables.filter(({ table }) => HIT_POLICIES[table!.policy].gives === "one");
  return [
    ...uncalled(ruleset, tables),
    ...deciding.flatMap((block) => {
      const check = new TableCheck(analysis, block);
      return [...check.overlaps(), ...check.gaps()];
    }),
  ];
}

function uncalled(ruleset: Ruleset, tables: readonly Block[]): Finding[] {
  const entries = ruleset.blocks.filter(({ name }) => [...ENTRY_BLOCKS, "catch"].includes(name));
  const called = new Set(entries.map(({ index }) => index));
  if (tables.every(({ index }) => called.has(index))) return [];
  let callsAny = entries.length === 0;
  walkRuleset(ruleset, (part) => {
    if (part.kind === "callBlock") called.add(part.block);
    callsAny ||= hasTrait(part, "callsBlock");
  });
  return tables
    .filter(({ index }) => !callsAny && !called.has(index))
    .map(({ name, nameSpan }) => {
      const hint = `Call it in process, with the rule : ${name}();`;
      return warningAt(nameSpan, "never-run", `No rule calls the table ${name}.`, hint);
    });
}

class TableCheck {
  private readonly columns: Subject[];
  private readonly covers: Cover[];
  /** False if some row has too many cases to list. */
  private readonly isWhole: boolean;

  constructor(
    private readonly analysis: Analysis,
    private readonly block: Block,
  ) {
    const { caseSets } = analysis;
    this.columns = block.table!.inputs.map((input) => caseSets.subjects.of(input));
    const rows = joined(block.rules, (row) =>
      row.cells && row.enabled && row.body.kind === "if"
        ? [{ row, boxes: caseSets.of(row.body.condition) }]
        : [],
    );
    this.covers = joined(rows, ({ row, boxes = [] }) => boxes.map((box) => ({ box, row })));
    this.isWhole = rows.every(({ boxes }) => boxes);
  }

  overlaps(): Finding[] {
    const { analysis, block } = this;
    const { policy } = block.table!;
    if (policy !== "unique" && policy !== "any") return [];
    const covers = this.covers.filter(({ row }) => analysis.isAlwaysOn(row));
    const index = new BoxIndex(covers);
    const budget = this.budget();
    const found = new Map<Rule, Finding>();
    for (const { box, row } of covers) {
      if (found.has(row) || found.size >= MOST_OF_A_CODE) continue;
      const other = index.find(
        box,
        budget,
        (each) => each.row.index < row.index && (policy === "unique" || differ(each.row, row)),
        (each) => this.canOccur(intersectBoxes(box, each.box)!),
      );
      if (!other) continue;
      const fault = policy === "unique" ? "only one may" : "their outputs differ";
      const when = this.when(intersectBoxes(box, other.box)!) ?? "always";
      const message = `${nameOf(other.row)} and ${nameOf(row)} both match ${when}, but ${fault}.`;
      const hint = "Narrow one of the rows, or choose the hit policy first.";
      const related = { from: other.row.from, to: other.row.to };
      found.set(row, { ...warningAt(row, "overlap", message, hint), related });
    }
    return [...found.values()];
  }

  gaps(): Finding[] {
    const { analysis, block, covers } = this;
    if (block.table!.otherwise !== undefined || !this.isWhole || covers.length === 0) return [];
    const taken = covers.map(({ box }) => box);
    const subjects = subjectsIn(taken);
    const known = new Map([...subjects].map((each) => [each, analysis.derived.valuesOf(each)]));
    const budget = this.budget();
    const findings: Finding[] = [];
    for (let tries = 0; tries < MOST_GAPS; tries++) {
      const missed = findUncovered(known, taken, budget);
      if (typeof missed === "string") break;
      const gap = widened(missed, taken);
      taken.push(gap);
      const cases = new Map(
        [...gap].map(([each, all]) => [each, intersect(all, known.get(each)!)]),
      );
      if (!this.canOccur(cases)) continue;
      const row = nearestRow(gap, covers);
      const message = `No row of ${block.name} matches ${this.when(cases) ?? "at all"}.`;
      const isOfColumns = [...gap.keys()].every((subject) => this.columns.includes(subject));
      const fix = isOfColumns ? quickFix("Add the missing row", this.rowFor(gap, row)) : undefined;
      findings.push(warningAt(row, "gap", message, "Add a row, or give an output a default.", fix));
    }
    return findings;
  }

  private budget(): Budget {
    return { left: 200_000 + 1000 * this.covers.length };
  }

  private when(box: Box): string | undefined {
    const place = (subject: Subject): number => this.columns.indexOf(subject);
    const inOrder = new Map([...box].sort(([a], [b]) => place(a) - place(b)));
    return box.size > 0 ? `when ${this.analysis.example(inOrder)}` : undefined;
  }

  /** Columns that are worked out from the same variable do not vary apart. */
  private canOccur(box: Box): boolean {
    const { caseSets, derived } = this.analysis;
    const [first] = this.block.rules;
    const sources = new Map(
      (first.body.kind === "assertion" ? first.body.actions : []).flatMap((action) =>
        action.kind === "assign"
          ? [[caseSets.subjects.of(action.target), caseSets.subjects.of(action.value)] as const]
          : [],
      ),
    );
    const roots = [...box.keys()].flatMap((subject) => (sources.get(subject) ?? subject).roots);
    return new Set(roots).size === roots.length && derived.canOccur(box);
  }

  /** Inserts a row for a gap under another, in line with it. Its outputs are left to be filled in. */
  private rowFor(gap: Box, above: Rule): Edit {
    const { ruleset, caseSets } = this.analysis;
    const { source } = ruleset;
    const lineStart = source.lastIndexOf("\n", above.from) + 1;
    const line = masked(source.slice(above.from, above.to));
    const bars = [...line.matchAll(/\|/g)].map(({ index }) => above.from + index);
    const firstInput = bars.findLastIndex((bar) => bar < above.cells![0].from);
    const cells = bars.slice(1).map((bar, at) => {
      const column = at < firstInput ? undefined : this.columns.at(at - firstInput);
      const text = column ? cellFor(column, gap.get(column), caseSets.subjects) : "";
      return ` ${text.padEnd(bar - bars[at] - 3)} |`;
    });
    const end = above.to + /^[^\n\r]*/.exec(source.slice(above.to))![0].length;
    return { from: end, to: end, insert: `\n${" ".repeat(bars[0] - lineStart)}|${cells.join("")}` };
  }
}

/** Whether two rows surely give different outputs. */
function differ(a: Rule, b: Rule): boolean {
  const constant = (value: Expression): unknown =>
    value.kind === "literal" ? value.value : constantOf(value);
  const [first, second] = [a, b].map(({ body }) =>
    actionsOf(body).map((action) => constant(expressionsOf(action).at(-1)!)),
  );
  return first.some(
    (value, at) => ![value, second[at]].includes(undefined) && value !== second[at],
  );
}

/** A box outside all covers, grown in each subject as far as it stays so. */
function widened(missed: Box, covers: readonly Box[]): Box {
  const gap = new Map(missed);
  for (const subject of missed.keys()) {
    gap.delete(subject);
    let inLine = covers;
    gap.forEach((ranges, other) => (inLine = meeting(inLine, other, ranges)));
    if (inLine.length === 0) continue;
    const taken = unionOf(inLine.map((cover) => cover.get(subject)!));
    gap.set(subject, without(subject.values, taken, subject.whole));
  }
  return gap;
}

/** The row that differs from a gap in the fewest columns, and by the least. */
function nearestRow(gap: Box, covers: readonly Cover[]): Rule {
  const distances = new Float64Array(covers.length);
  gap.forEach((ranges, subject) => {
    for (let at = 0; at < covers.length; at++) {
      const own = covers[at].box.get(subject);
      if (!own || meet(own, ranges)) continue;
      const apart = Math.min(
        Math.abs(ranges[0] - own[own.length - 1]),
        Math.abs(own[0] - ranges[ranges.length - 1]),
      );
      distances[at] = distances[at] + 10 + (subject.kind === "number" ? Math.atan(apart) : 2);
    }
  });
  let nearest = 0;
  for (let at = 1; at < covers.length; at++) if (distances[at] < distances[nearest]) nearest = at;
  return covers[nearest].row;
}
