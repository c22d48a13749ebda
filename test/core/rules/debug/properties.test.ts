import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toNotice } from "../../../../core/base/errors";
import type { DebugSession } from "../../../../core/rules/debug/session/session";
import { startDebugSession, repeatableRun } from "../../../../core/usecases/debugRules";
import { runRules, type RunRequest } from "../../../../core/usecases/runRules";
import {
  ALL_POLICIES,
  CLASSES,
  compare,
  type Fact,
  type Known,
  NAMES,
  type PatternCase,
  patternCase,
  patternRequest,
} from "./generated";
import { type PlainCase, plainCase, plainSource, STATE, type Truth } from "./generated";
import { walk } from "./support";

const holds = <Case>(cases: fc.Arbitrary<Case>, numRuns: number, check: (each: Case) => void) =>
  fc.assert(fc.property(cases, check), { seed: 7, numRuns, endOnFailure: true });

const plainRequest = (each: PlainCase): RunRequest => ({
  source: plainSource(each),
  rows: each.rows,
});
const requests = fc.oneof(plainCase.map(plainRequest), patternCase.map(patternRequest));

function stateOf(session: DebugSession) {
  const withoutMarks = (key: string, value: unknown) => (key === "was" ? undefined : value);
  const panels = [
    session.variables(),
    session.facts(),
    session.printed(),
    session.stack(),
    session.marks(),
    session.agenda(),
  ];
  return JSON.stringify(panels, withoutMarks);
}

describe("on generated rulesets", { timeout: 120_000 }, () => {
  it("has one state at a step, whether it is reached forwards, backwards or by a jump", () => {
    holds(
      fc.tuple(requests, fc.array(fc.nat(), { minLength: 5, maxLength: 5 })),
      40,
      ([request, jumps]) => {
        const session = startDebugSession(request);
        session.jump(0);
        const look = ({ step }: { step: number }) => ({ step, state: stateOf(session) });
        const forwards = walk(session, "forwards", look);
        expect(walk(session, "backwards", look).reverse()).toEqual(forwards);
        for (const wanted of jumps.map((jump) => forwards[jump % forwards.length])) {
          expect(look(session.jump(wanted.step))).toEqual(wanted);
        }
      },
    );
  });

  it("shows, going backwards, the state that the run itself printed", () => {
    holds(plainCase, 60, (each) => {
      const session = startDebugSession(plainRequest(each));
      session.jump(Infinity);
      const lines = session.printed().items.reverse();
      const watched = lines.map(({ step }) => session.jump(step) && session.watch([STATE])[0]);
      expect(watched).toMatchObject(lines.map(({ line }) => ({ value: line })));
    });
  });

  it("gives a debugged run the results of a plain one", () => {
    holds(requests, 150, (request) => {
      const { result, error } = repeatableRun(request, Infinity).record({ changes: [] });
      let plain;
      try {
        plain = runRules(request);
      } catch (thrown) {
        return void expect(error).toEqual(toNotice(thrown));
      }
      expect({ result, error }).toEqual({ result: plain, error: null });
    });
  });

  it("has the rule that fires at the head of the agenda, and nothing left when the block ends", () => {
    holds(requests, 120, (request) => {
      const session = startDebugSession(request);
      session.jump(0);
      walk(session, "forwards", ({ kind, rule, facts, step }) => {
        if (kind === "fire") expect(session.agenda().items[0]).toMatchObject({ rule, facts });
        if (kind !== "leave" || !request.facts) return;
        session.move("into", "backwards");
        expect(session.agenda().items).toEqual([]);
        session.jump(step);
      });
    });
  });

  it("says why not as a plain simulation of the engine does", () => {
    holds(
      plainCase.filter(({ engine }) => engine !== "Backward"),
      200,
      (each) => {
        const session = startDebugSession(plainRequest(each));
        session.jump(Infinity);
        expect(each.rules.map((_, rule) => session.whyNot(rule).reason)).toEqual(simulate(each));
      },
    );
  });

  it("finds the nearest miss that a search of every tuple finds", () => {
    holds(patternCase, 250, (each) => {
      const session = startDebugSession(patternRequest(each));
      if (session.overview().error) return;
      const factsNow = () =>
        CLASSES.map((name) =>
          session
            .facts({ class: name })
            .items.map(({ fields: [x, y] }) => ({ x: x.value, y: y.value }) as Fact),
        );
      const atChoices = walk(session, "forwards", ({ kind }) =>
        kind === "fire" ? [factsNow()] : [],
      ).flat();
      const atEnd = factsNow();
      each.rules.forEach((rule, index) => {
        const { reason, fired, conditions, cutShort } = session.whyNot(index);
        const hadMatch = [...atChoices, atEnd].some((facts) =>
          outcomesOf(rule, facts).some((results) => results.every(Boolean)),
        );
        expect(reason).toBe(fired > 0 ? "fired" : hadMatch ? "outranked" : "no-match");
        if (reason !== "no-match" || outcomesOf(rule, atEnd).length === 0) return;
        const scoreOf = (results: Truth[]) => [
          results.filter(Boolean).length,
          results.findIndex((result) => !result),
        ];
        const [best] = outcomesOf(rule, atEnd)
          .map(scoreOf)
          .sort((a, b) => b[0] - a[0] || b[1] - a[1]);
        expect([...scoreOf(conditions.map(({ result }) => result)), cutShort]).toEqual([
          ...best,
          false,
        ]);
      });
    });
  });
});

/** The results of a rule's tests for every tuple. */
function outcomesOf(
  { selectors }: PatternCase["rules"][number],
  facts: Fact[][],
  bound: Fact[] = [],
): Truth[][] {
  if (bound.length === selectors.length) return [[]];
  const { kind, type, tests } = selectors[bound.length];
  const resultsFor = (fact: Fact) =>
    tests.map(({ field, operator, value, join }) =>
      compare(operator, fact[field], join ? bound[join.selector][join.field] : value),
    );
  const onward = (fact: Fact, own: Truth[]) =>
    outcomesOf({ selectors } as never, facts, [...bound, fact]).map((rest) => [...own, ...rest]);
  if (kind === "fact") return facts[type].flatMap((fact) => onward(fact, resultsFor(fact)));
  return onward({ x: null, y: null }, [
    facts[type].some((fact) => resultsFor(fact).every(Boolean)) === (kind === "exists"),
  ]);
}

/** Each rule's reason after the last row. */
function simulate({ engine, rules, rows }: PlainCase): string[] {
  const values: Known[] = NAMES.map((name) => (rows.at(-1) as Record<string, Known>)[name] ?? null);
  const judge = ({ tests, isOr }: (typeof rules)[number]): Truth => {
    const results = tests.map((test) => compare(test.operator, values[test.variable], test.value));
    return results.includes(isOr) ? isOr : results.includes(null) ? null : !isOr;
  };
  const reasons = new Map<(typeof rules)[number], string>();
  const note = (rule: (typeof rules)[number]) => {
    const truth = judge(rule);
    if (!["fired", "outranked"].includes(reasons.get(rule)!))
      reasons.set(rule, truth ? "outranked" : String(truth ?? "unknown"));
    return truth;
  };
  const fire = (rule: (typeof rules)[number]) => {
    values[rule.target] = rule.value;
    reasons.set(rule, "fired");
  };
  const ranked = rules.toSorted(
    (a, b) => b.priority - a.priority || b.tests.length - a.tests.length,
  );
  if (engine === "Script") for (const rule of rules) if (note(rule)) fire(rule);
  if (engine === ALL_POLICIES) ranked.filter(note).forEach(fire);
  if (engine === "MutEx" || engine === "Policy") ranked.filter(note).slice(0, 1).forEach(fire);
  while (engine === "Forward") {
    const [next] = ranked.filter((rule) => reasons.get(rule) !== "fired" && note(rule));
    if (!next) break;
    fire(next);
  }
  return rules.map((rule) => reasons.get(rule)!);
}
