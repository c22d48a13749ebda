// Cases that fire every rule, and whose outputs tell the ruleset from one with a slip in it.
import { exactJson, notice, type Notice, ReckonError } from "../../base";
import { formatDate } from "../../data";
import { Pacer } from "../../learning";
import type { Aim, Example, Rule, Ruleset, TestCase } from "../../rules";
import { aimsOf, expectationsOf, machineClock, MutantRunner, readsClock } from "../../rules";
import { readClock, remembers, ruleName, Sites, withCase } from "../../rules";
import { openRun, prepareRules, readRules, type RunRequest } from "../runRules";
import { openCases, type TestRequest, testRules } from "../testRules";
import type { GeneratedCases } from "./answers";
import { Census } from "./cases/census";
import { Hunter } from "./cases/hunter";
import { type Catch, type Pack, Packer } from "./cases/packer";
import { Pursuit, unseenAim } from "./cases/pursuit";
import { firingGoal } from "./goals";
import { Inquiry, type Outcome, type QuestionControl, type QuestionRequest } from "./inquiry";
import { Search } from "./search/search";
import { Version } from "./version";

/** `cases` are those that exist. Nothing that they test already gets a new one. */
export interface GenerateRequest
  extends QuestionRequest, Partial<Pick<TestRequest, "cases" | "casesFile">> {}

/** Rows to try for each target, and whether they may have unknown or far-fetched values. */
type Round = readonly [effort: number, isBold: boolean];
const ROUNDS: Round[] = [
  [30, false],
  [100, false],
  [100, true],
  [600, true],
];
/**
 * Later rounds end by a count of work, not by the clock, so that equal requests give equal cases.
 * This much is allowed for each second: to those rounds, and to all.
 */
const [EXTRA_WORK, ALL_WORK] = [1_500_000, 4_000_000];
/** Rows times sites. */
const MOST_FOR_CENSUS = 60_000;
const POLISHING_WORK = 1_000_000;
const [TAMING_EFFORT, TAMING_WORK] = [1_000, 300_000];
const PATIENCE = 24;
const MOST_HOMES = 200;
const MOST_EXISTING = 2_000;
/** A small ruleset's questions are often settled without starting the solver. */
const FEW_RULES = 30;
const PLACING_ORDER: Aim["kind"][] = ["boundary", "priority", "firing", "other"];

const ruleOf = ({ levels }: Aim): Rule | undefined => levels[0].rule;

export async function generateCases(
  request: GenerateRequest,
  control: QuestionControl = {},
  ruleset = readRules(request),
): Promise<GeneratedCases> {
  const generator = new CaseGenerator(request, control, ruleset);
  try {
    return await generator.generate();
  } finally {
    await generator.inquiry.close();
  }
}

class CaseGenerator {
  readonly inquiry: Inquiry;
  private readonly pacer = new Pacer();
  private readonly version: Version;
  private readonly setup: RunRequest;
  private readonly prepared;
  private readonly runner: MutantRunner;
  private readonly hunter: Hunter;
  private readonly pursuit: Pursuit;
  /** The time that each case fixes, if the rules read the clock. */
  private readonly now: string | undefined;
  private isCutShort = false;

  constructor(
    private readonly request: GenerateRequest,
    private readonly control: QuestionControl,
    private readonly ruleset: Ruleset,
  ) {
    const { wall } = request.now === undefined ? machineClock() : readClock(request.now);
    const given = typeof request.now === "string" ? request.now : undefined;
    if (readsClock(ruleset)) this.now = given ?? formatDate(wall, request.now !== undefined);
    const quiet = { ask: undefined, probe: undefined, print: undefined };
    this.setup = { ...request, ...quiet, now: this.now, rows: undefined, time: undefined };
    this.prepared = prepareRules(this.setup, ruleset);
    this.version = new Version(request, ruleset, [], { clock: readClock(this.now ?? new Date()) });
    const solverFirst = ruleset.rules.length > FEW_RULES;
    this.inquiry = new Inquiry([this.version], request, {
      solverFirst,
      ...control,
      onProgress: undefined,
    });
    const { axes, typical } = this.inquiry;
    const isFree = ({ name }: { name: string }): boolean => !Object.hasOwn(request.set ?? {}, name);
    const sites = new Sites(
      ruleset,
      this.version.inputs.filter(isFree).map(({ index }) => index),
    );
    const { facts, now, plugins } = this.setup;
    const isReusable = !remembers(ruleset) || "flat" in this.version.flattened;
    const options = { facts, now, engines: plugins?.engines, isReusable };
    this.runner = new MutantRunner(sites, this.prepared.host, options, typical);
    const real = this.inquiry.realRows().slice(0, MOST_HOMES);
    const free = axes.filter(isFree);
    this.hunter = new Hunter(this.runner, free, real.length > 0 ? real : [typical]);
    const space = new Search(
      free,
      () => 0,
      () => undefined,
    );
    const isSmall = space.size <= 1 || space.size * sites.all.length <= MOST_FOR_CENSUS;
    const census = isSmall
      ? new Census(this.runner, [...real, ...space.everyRow(typical)])
      : undefined;
    this.pursuit = new Pursuit(this.runner, census ?? this.hunter);
    for (const home of real) {
      const { outcome, fired } = this.runner.run(home);
      const firing = outcome ? ruleset.rules.filter(({ index }) => fired[index] > 0) : [];
      for (const rule of firing) this.hunter.remember({ rule }, { inputs: home, home });
    }
  }

  async generate(): Promise<GeneratedCases> {
    const existing = this.existingCases();
    const aims = aimsOf(this.runner.sites);
    const unreachable = await this.pursueAll(aims);
    const packs = await this.pack(await this.tamed(this.pursuit.catches));
    if (packs.length === 0) this.refuseFailing();
    const names = new Set(existing.map(({ name }) => name));
    const cases = this.withoutKnown(packs, existing).map((pack) => this.caseOf(pack, names));
    const fired = new Set<number>();
    for (const { inputs } of packs)
      this.runner.run(inputs).fired.forEach((count, rule) => count > 0 && fired.add(rule));
    const notFound = aims
      .flatMap((aim) => (aim.kind === "firing" ? ruleOf(aim)! : []))
      .filter((rule) => !fired.has(rule.index) && !unreachable.has(rule));
    return {
      cases,
      unreachable: [...unreachable].map(ruleName),
      notFound: notFound.map(ruleName),
      notices: this.notices(notFound),
    };
  }

  /** Gives the rules that are proved never to fire. */
  private async pursueAll(all: readonly Aim[]): Promise<Set<Rule>> {
    const { runner, inquiry, pursuit } = this;
    const isLate = (): boolean => (this.isCutShort ||= this.pacer.seconds > inquiry.seconds);
    const firing = all.filter(({ kind }) => kind === "firing");
    for (const round of ROUNDS.slice(0, 3))
      await this.round(
        "Firing rules",
        firing,
        round,
        () => this.pacer.seconds > inquiry.seconds / 4,
      );
    const silent = firing.filter((aim) => !pursuit.isDone(aim));
    const doubtful = new Set(silent.map(ruleOf));
    const slips = all.filter(({ kind }) => kind !== "firing");
    const test = (aims: Aim[], round: Round, isOver = isLate): Promise<void> =>
      this.round("Testing boundaries", aims, round, isOver);

    // The solver has a thread of its own.
    const [outcomes] = await Promise.all([
      this.seekFirings(silent),
      test(
        slips.filter((aim) => !doubtful.has(ruleOf(aim))),
        ROUNDS[0],
      ),
    ]);
    const unreachable = new Set<Rule>();
    outcomes.forEach((outcome, at) => {
      if (outcome.kind === "impossible") unreachable.add(ruleOf(silent[at])!);
      if (outcome.kind === "found")
        pursuit.keep(silent[at], { inputs: outcome.inputs, home: outcome.inputs }, 0);
    });
    // Only a slip in its condition or its rank can bring a rule that never fires to life.
    const aims = slips.filter(({ levels: [{ rule, site }] }) => {
      const { body } = rule ?? {};
      const condition = body && "condition" in body ? body.condition : undefined;
      return !site || !unreachable.has(rule!) || site.expression.to <= (condition?.to ?? 0);
    });
    await test(
      aims.filter((aim) => doubtful.has(ruleOf(aim))),
      ROUNDS[0],
    );
    const most = Math.min(runner.work + EXTRA_WORK * inquiry.seconds, ALL_WORK * inquiry.seconds);
    for (const round of ROUNDS.slice(1))
      await test(aims, round, () => runner.work > most || isLate());
    const unseen = aims.filter((aim) => aim.kind === "boundary" && !pursuit.isDone(aim));
    await test(unseen.map(unseenAim), [8, false]);
    return unreachable;
  }

  private async seekFirings(aims: readonly Aim[]): Promise<Outcome[]> {
    const { inquiry } = this;
    const outcomes: Outcome[] = [];
    for (const aim of aims) {
      // The solver is mostly quick, but has to start. A search takes all that it is given.
      const isSolved = this.control.solver && inquiry.flats;
      const shares = isSolved ? 1.25 : Math.max(4, aims.length - outcomes.length);
      const seconds = (inquiry.seconds * (isSolved ? 0.75 : 0.4) - this.pacer.seconds) / shares;
      if (seconds <= 0) break;
      outcomes.push(await inquiry.seek(firingGoal(this.version, ruleOf(aim)!), { seconds }));
    }
    return outcomes;
  }

  private async round(
    title: string,
    aims: readonly Aim[],
    [effort, isBold]: Round,
    isOver: () => boolean,
  ): Promise<void> {
    this.hunter.steering.isBold = isBold;
    let vain = 0;
    for (const aim of aims) {
      if (this.pursuit.isDone(aim)) continue;
      if (isOver()) return;
      // Where the order of rules seldom matters, only a sample is tried until it does.
      if (aim.kind === "priority" && ++vain > PATIENCE && vain % 13 !== 0) continue;
      this.pursuit.pursue(aim, effort);
      if (this.pursuit.levelOf(aim) >= 0) vain = 0;
      if (this.pacer.isDue) await this.pause(title);
    }
  }

  private async pause(progress: string): Promise<void> {
    await this.pacer.breathe();
    this.control.signal?.throwIfAborted();
    this.control.onProgress?.(progress);
  }

  /** Each keeps its target. */
  private async tamed(catches: Catch[]): Promise<Catch[]> {
    const most = this.runner.work + TAMING_WORK;
    for (const found of catches) {
      if (this.isCutShort || this.runner.work > most) break;
      found.row = this.hunter.tame(found.target, found.row, TAMING_EFFORT) ?? found.row;
      if (this.pacer.isDue) await this.pause("Choosing cases");
    }
    return catches;
  }

  /** In the order of the rules that they were made for. */
  private async pack(catches: readonly Catch[]): Promise<Pack[]> {
    const packer = new Packer(this.runner, catches);
    for (const kind of PLACING_ORDER) {
      for (const found of catches.filter(({ aim }) => aim.kind === kind)) {
        packer.place(found);
        if (this.pacer.isDue) await this.pause("Choosing cases");
      }
    }
    for (const pack of packer.cases.sort((a, b) => a.catches.length - b.catches.length)) {
      packer.tryToDrop(pack);
      if (this.pacer.isDue) await this.pause("Choosing cases");
    }
    const most = this.runner.work + POLISHING_WORK;
    for (const pack of packer.cases) if (this.runner.work < most) packer.polish(pack);
    const placeOf = ({ catches: [{ target }] }: Pack): number => target.rule?.index ?? -1;
    return packer.cases.sort((a, b) => placeOf(a) - placeOf(b));
  }

  private existingCases(): TestCase[] {
    const { cases } = this.request;
    if (!cases || ("columns" in cases ? cases.rowCount : cases.length) === 0) return [];
    const opened = openCases({ ...this.request, cases }, this.ruleset);
    return Array.from({ length: opened.count }, (_, row) => opened.at(row));
  }

  /** An existing case stands in for a new one if it has its inputs, or passes and tests all that it would. */
  private withoutKnown(packs: Pack[], existing: readonly TestCase[]): Pack[] {
    if (existing.length === 0) return packs;
    const { ruleset, request, version } = this;
    const rowOf = ({ set }: TestCase): Example => ({ ...request.set, ...set }) as Example;
    const keyOf = (row: Example): string => {
      try {
        return exactJson(
          version.inputs.map((input) =>
            Object.hasOwn(row, input.name)
              ? version.read(input, row[input.name])
              : version.initialOf(input),
          ),
        );
      } catch (error) {
        if (error instanceof ReckonError) return "";
        throw error;
      }
    };
    const plain = existing.filter(
      ({ facts, state, earlier }) => !state && !earlier && Object.keys(facts).length === 0,
    );
    const keys = new Set(plain.map((each) => keyOf(rowOf(each))));
    const fresh = packs.filter(({ inputs }) => !keys.has(keyOf(inputs)));
    const outputs = ruleset.outputs.map((output) => ruleset.variables[output].name);
    const whole = plain
      .filter(
        ({ expect, now = this.now }) =>
          outputs.every((name) => Object.hasOwn(expect, name)) && now === this.now,
      )
      .slice(0, MOST_EXISTING);
    if (fresh.length === 0 || whole.length === 0 || outputs.length === 0) return fresh;
    const failed = new Set(
      testRules({ ...this.setup, cases: whole }, undefined, ruleset).failures.map(({ row }) => row),
    );
    const known = new Packer(
      this.runner,
      fresh.flatMap(({ catches }) => catches),
    );
    whole.forEach((each, row) => failed.has(row) || known.adopt(rowOf(each)));
    return fresh.filter(({ catches }) => !catches.every((found) => known.homeFor(found)));
  }

  /** What it expects comes from an ordinary run. */
  private caseOf({ inputs, catches }: Pack, names: Set<string>): TestCase {
    const { ruleset, now, setup } = this;
    const { title } = catches[0].aim;
    let name = title;
    for (let copy = 2; names.has(name); copy++) name = `${title} (${copy})`;
    names.add(name);
    const bare = {
      name,
      set: inputs,
      facts: {},
      expect: {},
      ...(now && { now }),
      ...(setup.seed !== undefined && { seed: setup.seed }),
    };
    const run = openRun(withCase(setup, bare), this.prepared);
    run.start();
    run.cycle();
    return { ...bare, expect: expectationsOf(ruleset, run) };
  }

  private refuseFailing(): void {
    const { error } = this.version.confirm(this.inquiry.typical);
    if (!error) return;
    throw ReckonError.from({
      ...error,
      message: `Every run that was tried failed, so no case can be made. ${error.message}`,
    });
  }

  private notices(notFound: readonly Rule[]): Notice[] {
    const { facts = [] } = this.request;
    const notices = notFound.length > 0 ? this.inquiry.notices() : [];
    if (this.isCutShort) {
      const message = "The time ran out before every boundary was tried.";
      const remedies = [{ text: "Allow more time.", options: { seconds: null } }];
      notices.push({ ...notice("out-of-time", message), remedies });
    }
    if (facts.length > 0)
      notices.push(
        notice(
          "needs-facts",
          "The cases do not hold the facts. Give the same facts when you run them.",
        ),
      );
    else if (notFound.some(({ body }) => body.kind === "when"))
      notices.push(
        notice(
          "needs-facts",
          "Only inputs are chosen. Rules that match facts need those to be given.",
        ),
      );
    return notices;
  }
}
