/** The instructions that tell the debugger about a search. Plain code has none of them. */
import type { GoalView, Probe } from "../../../runtime/probe";
import { type Clause, keyOf, nextCandidate } from "./clause";
import type { Instruction } from "./instructions";
import { build, type Pattern, type Slots } from "./patterns";
import type { Search } from "./search";
import type { Frame } from "./stacks";
import type { Table } from "./tables";
import { Compound, compoundOf, resolve, type Term } from "./terms";
import { writeTerm } from "./write";

/** Where a goal is written, the clause that holds it, and the goal itself, as the probe numbers them. */
export interface Origin {
  site: number;
  parent: number;
  goal: number;
}

type Effect = NonNullable<Instruction["effect"]>;

const LONGEST_VIEW = 200;

const originIn = (slots: Slots, slot: number): Origin => slots[slot] as unknown as Origin;

/** Without a clause, the goals that follow count as goals of their caller's clause. */
export function traceEntry(slot: number, clause?: Clause): Effect {
  return (slots, search) => {
    const { origin, host } = search;
    const parent = clause && (host.probe as Probe).clause(clause.rule, origin.goal);
    slots[slot] = (parent === undefined
      ? origin
      : { site: origin.site, parent, goal: origin.goal }) as unknown as Term;
  };
}

export function traceCut(slot: number, site?: number): Effect {
  return (slots, { host }) => {
    const origin = originIn(slots, slot);
    // The cut of a goal passed to `call` prunes nothing of the clause, but is still a step in it.
    (host.probe as Probe).cut(site ?? origin.site, origin.parent);
  };
}

/** For a goal of the library's own, which is not reported. */
export function traceLibraryGoal(slot: number): Effect {
  return (slots, search) => void (search.origin = originIn(slots, slot));
}

interface TracedGoal {
  site: number | undefined;
  pattern: Pattern;
  /** The slots of the variables that it is the first to mention. */
  unseen: number[];
  /** It fills those slots itself, so only a view needs variables in them. */
  isArithmetic: boolean;
}

export function traceGoal(slot: number, goal: TracedGoal): Effect {
  const { site: ownSite, pattern, unseen, isArithmetic } = goal;
  return (slots, search) => {
    const origin = originIn(slots, slot);
    const probe = search.host.probe as Probe;
    if (probe.detailed || !isArithmetic) {
      for (let at = 0; at < unseen.length; at++) slots[unseen[at]] = search.bindings.fresh();
    }
    const site = ownSite ?? origin.site;
    const view = probe.detailed
      ? viewOf(build(pattern, slots, search.bindings), search)
      : undefined;
    const step = probe.goal(site, origin.parent, view);
    if (!isArithmetic) search.origin = { site, parent: origin.parent, goal: step };
  };
}

/** The frame may be a table's copy, whose terms are not those of the call any more. */
export function traceProof({ code, slots }: Frame, search: Search): void {
  const { rule, procedure } = code.clause as Clause;
  const probe = search.host.probe as Probe;
  const { parent } = originIn(slots, code.slot);
  if (!search.tables.isFilling) return probe.proved(rule, parent);
  probe.proved(rule, parent, viewOf(goalOf(procedure, slots), search));
}

export function traceAnswer(table: Table, index: number, args: Slots, search: Search): void {
  const view = viewOf(goalOf(table.procedure, args), search);
  (search.host.probe as Probe).answer(search.origin.goal, table.proofs![index], view);
}

const goalOf = ({ name, arity }: Clause["procedure"], slots: Slots): Term =>
  arity === 0 ? name : compoundOf(name, slots.slice(0, arity));

function viewOf(given: Term, search: Search): GoalView {
  const goal = resolve(given);
  const { database, bindings } = search;
  const { name, args } = goal instanceof Compound ? goal : { name: goal, args: [] };
  return {
    text() {
      const parts: string[] = [];
      const text = writeTerm(goal, { quoted: true, spaced: true, longest: LONGEST_VIEW, parts });
      return { text, name: typeof name === "string" ? name : "", parts };
    },
    candidates: () => {
      const procedure = typeof name === "string" ? database.find(name, args.length) : undefined;
      if (typeof procedure !== "object") return [];
      const rules = [];
      const key = keyOf(args[0]);
      const now = database.generation;
      let link = nextCandidate(procedure.start(args), key, now);
      for (; link; link = nextCandidate(link.next, key, now)) {
        const { clause } = link;
        if (clause.rule < 0) continue;
        if (bindings.tentatively(() => search.matchHead(clause, [...args])))
          rules.push(clause.rule);
      }
      return rules;
    },
  };
}
