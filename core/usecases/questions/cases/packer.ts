// Makes few cases of many rows. A target goes to a case that meets it as it is, or that can take over
// the inputs that it turns on without losing its own targets. Only then does it get a new case.
import { ReckonError } from "../../../base";
import type { Aim, Example, Json, MutantRunner, Rule, CaseTarget, Trace } from "../../../rules";
import { ownCondition } from "../../../rules";
import { isSame } from "../search/distance";
import { meets, type Row } from "./hunter";

/** The subtlest target of an aim that some row is known to meet. */
export interface Catch {
  aim: Aim;
  target: CaseTarget;
  row: Row;
}

export interface Pack {
  inputs: Example;
  outcome: Json[];
  /** What it is there for. */
  catches: Catch[];
}

/** What tells quickly whether a trace may meet a target. */
interface Prospect {
  target: CaseTarget;
  rule: number | undefined;
  leads: Set<Pack>;
  /** The sites that it needs, with their truths. */
  gates: { at: number; wanted: boolean }[];
}

const MOST_TRIES = 8;
const MOST_GRAFTS = 4;
const MOST_HOSTS = 100;
/** So few inputs are nearly always all needed. */
const FEW_INPUTS = 8;
/** Nobody reads more cases, so later ones are not worth tidying. */
const MOST_READ = 100;
const MOST_LEADS = 60;
/** A case with more catches costs too much to check again after a change. */
const MOST_TO_CHANGE = 80;

export class Packer {
  private readonly packs = new Set<Pack>();
  /** The cases that may meet a target, as far as their traces tell. */
  private readonly leads = new Map<Catch, Set<Pack>>();
  private readonly atRule = new Map<Rule | undefined, Set<Pack>>();
  /** The inputs that a case has to keep as they are. */
  private readonly pins = new Map<Pack, Set<string>>();
  /** Those that its targets turn on most directly. */
  private readonly supports = new Map<Pack, Set<string>>();
  /** Each graft that is tried spends one. Where they seldom take, few are tried. */
  private credit = 100;
  private readonly bySite: Prospect[][];
  private readonly ofRules: Prospect[] = [];

  constructor(
    private readonly runner: MutantRunner,
    catches: readonly Catch[],
  ) {
    this.bySite = runner.sites.all.map(() => []);
    for (const found of catches) {
      const { site, rule, needs } = found.target;
      const leads = new Set<Pack>();
      this.leads.set(found, leads);
      const gates = needs.flatMap(([condition, wanted]) => {
        const gate = runner.sites.at(condition);
        return gate ? { at: gate.index, wanted } : [];
      });
      const prospect = { target: found.target, rule: rule?.index, leads, gates };
      (site ? this.bySite[site.index] : this.ofRules).push(prospect);
    }
  }

  get cases(): Pack[] {
    return [...this.packs];
  }

  place(found: Catch): void {
    this.assign(found, this.homeFor(found) ?? this.graft(found) ?? this.open(found));
  }

  /** Drops a case if others meet all its targets. */
  tryToDrop(pack: Pack): void {
    const homes: Pack[] = [];
    for (const found of pack.catches) {
      const home = this.homeFor(found, pack);
      if (!home) return;
      homes.push(home);
    }
    this.packs.delete(pack);
    pack.catches.forEach((found, at) => this.assign(found, homes[at]));
  }

  /** Gives each input its value in the row that the case came from, or a rounder one, if it can spare its own. */
  polish(pack: Pack): void {
    const { home } = pack.catches[0].row;
    for (const [name, value] of Object.entries(pack.inputs)) {
      if (isSame(value, home[name])) continue;
      const rounder =
        typeof value === "number"
          ? [Math.round(value) + 0, Math.trunc(value) + 0, Number(value.toFixed(1))]
          : [];
      for (const other of [home[name] ?? null, ...rounder]) {
        if (other === value) break;
        const inputs = { ...pack.inputs, [name]: other };
        if (other === null || !this.keepsAll(pack, inputs)) continue;
        pack.inputs = inputs;
        break;
      }
    }
  }

  private keepsAll({ catches }: Pack, inputs: Example): boolean {
    const { outcome } = this.runner.run(inputs);
    return !!outcome && catches.every(({ target }) => meets(this.runner, target, inputs, outcome));
  }

  private assign(found: Catch, pack: Pack): void {
    const { rule, site } = found.target;
    pack.catches.push(found);
    this.atRule.set(rule, (this.atRule.get(rule) ?? new Set<Pack>()).add(pack));
    for (const name of this.inputsFor(found.target)) this.supports.get(pack)!.add(name);
    if (found.aim.kind === "boundary")
      for (const name of site!.inputs) this.pins.get(pack)!.add(name);
  }

  homeFor(found: Catch, except?: Pack): Pack | undefined {
    const kin = this.atRule.get(found.target.rule);
    const leads = [...this.leads.get(found)!].filter(
      (pack) => pack !== except && this.packs.has(pack),
    );
    return [...leads.filter((pack) => kin?.has(pack)), ...leads.filter((pack) => !kin?.has(pack))]
      .slice(0, MOST_TRIES)
      .find(({ inputs, outcome }) => meets(this.runner, found.target, inputs, outcome));
  }

  private graft({ target, row }: Catch): Pack | undefined {
    const names = this.inputsFor(target);
    this.credit += 0.2;
    if (this.credit < 1) return undefined;
    const hosts = this.cases.slice(-MOST_HOSTS).flatMap((pack) => {
      const [pins, supports] = [this.pins.get(pack)!, this.supports.get(pack)!];
      const differing = names.filter((name) => !isSame(pack.inputs[name], row.inputs[name]));
      const free = differing.filter((name) => !pins.has(name));
      const isPinned = target.site?.inputs.some(
        (name) => pins.has(name) && differing.includes(name),
      );
      if (isPinned || free.length === 0 || pack.catches.length > MOST_TO_CHANGE) return [];
      return { pack, free, risk: differing.filter((name) => supports.has(name)).length };
    });
    for (const { pack, free } of hosts.sort((a, b) => a.risk - b.risk).slice(0, MOST_GRAFTS)) {
      this.credit--;
      const inputs = withValuesOf(pack.inputs, row.inputs, free);
      if (!meets(this.runner, target, inputs) || !this.keepsAll(pack, inputs)) continue;
      this.credit += 2 * MOST_GRAFTS;
      return this.settle(Object.assign(pack, { inputs }));
    }
    return undefined;
  }

  /** A new case, as like the row's home as its target allows. */
  private open({ target, row }: Catch): Pack {
    const { home } = row;
    const needed = this.inputsFor(target);
    const plain = withValuesOf(home, row.inputs, needed);
    const isEnough = meets(this.runner, target, plain);
    let inputs = isEnough ? plain : row.inputs;
    for (const name of Object.keys(home)) {
      if (isSame(inputs[name], home[name])) continue;
      const isSettled =
        this.packs.size > MOST_READ || (needed.includes(name) && needed.length < FEW_INPUTS);
      if (isSettled && inputs[name] !== null) continue;
      const nearer = withValuesOf(inputs, home, [name]);
      if (meets(this.runner, target, nearer)) inputs = nearer;
    }
    return this.adopt(inputs);
  }

  /** Takes a row as a case. */
  adopt(inputs: Example): Pack {
    const pack = { inputs, outcome: [], catches: [] };
    this.packs.add(pack);
    this.pins.set(pack, new Set());
    this.supports.set(pack, new Set());
    return this.settle(pack);
  }

  /** Runs a case that is new or has changed, and notes what else it may meet. */
  private settle(pack: Pack): Pack {
    const trace = this.runner.run(pack.inputs);
    pack.outcome = trace.outcome ?? [];
    const offer = (prospect: Prospect): void => {
      const { leads, rule } = prospect;
      const isWanted = leads.size < MOST_LEADS || (rule !== undefined && trace.fired[rule] > 0);
      if (isWanted && mayMeet(prospect, trace)) leads.add(pack);
    };
    for (const site of trace.path) this.bySite[site].forEach(offer);
    this.ofRules.forEach(offer);
    return pack;
  }

  private inputsFor({ site, needs, rivals = [] }: CaseTarget): string[] {
    const { sites } = this.runner;
    const conditions = [
      ...needs.map(([condition]) => condition),
      ...rivals.slice(-1).map(ownCondition),
    ];
    const behind = conditions.flatMap((condition) =>
      condition ? sites.inputsFrom(condition) : [],
    );
    return [...new Set([...(site?.inputs ?? []), ...behind])];
  }
}

function mayMeet({ target: { mutation, rule, rivals }, gates }: Prospect, trace: Trace): boolean {
  const { fired, values, lefts, rights } = trace;
  if (!mutation || "priority" in mutation)
    return fired[rule!.index] > 0 || (rivals ?? []).some(({ index }) => fired[index] > 0);
  for (const { at, wanted } of gates) if (trace.reached(at) && values[at] !== wanted) return false;
  const at = mutation.site.index;
  try {
    return mutation.alter(values[at], lefts[at], rights[at]) !== values[at];
  } catch (error) {
    if (error instanceof ReckonError) return true;
    throw error;
  }
}

const withValuesOf = (row: Example, other: Example, names: readonly string[]): Example => ({
  ...row,
  ...Object.fromEntries(names.map((name) => [name, other[name]])),
});
