import type { Notice } from "../../base";
import { type Guarantee, walkExpression, withGivenInputs } from "../../rules";
import { readRules } from "../runRules";
import type { GuaranteeResult } from "./answers";
import { and, type Goal, isTrue, not } from "./goals";
import { Inquiry, type Outcome, type QuestionControl, type QuestionRequest } from "./inquiry";
import { seekPlausible } from "./plausible";
import { Version } from "./version";
import { listOfWords, showValue } from "./wording";

/** A search for a counterexample has at least this share of the time limit, however many there are. */
const LEAST_SHARE = 0.05;

/** Proves each of a ruleset's guarantees for all inputs, or finds some that break it. */
export async function checkGuarantees(
  request: QuestionRequest,
  control: QuestionControl = {},
  written = readRules(request),
): Promise<{ guarantees: GuaranteeResult[]; notices: Notice[] }> {
  if (written.guarantees.length === 0) return { guarantees: [], notices: [] };
  const ruleset = withGivenInputs(written);
  const sides = ruleset.guarantees.flatMap(({ premise, conclusion }) =>
    premise ? [premise, conclusion] : [conclusion],
  );
  const version = new Version(request, ruleset, sides);
  const inquiry = new Inquiry([version], request, control);
  const end = performance.now() / 1000 + inquiry.seconds;
  const guarantees: GuaranteeResult[] = [];
  try {
    for (const [at, guarantee] of ruleset.guarantees.entries()) {
      const { name, line, text } = guarantee;
      control.onProgress?.(`Checking ${name}`);
      const shares = Math.min(2, ruleset.guarantees.length - at);
      const seconds = Math.max(
        LEAST_SHARE * inquiry.seconds,
        (end - performance.now() / 1000) / shares,
      );
      const outcome = await seekPlausible(inquiry, breachGoal(version, guarantee), { seconds });
      guarantees.push({
        name,
        line,
        text,
        holds: outcome.kind !== "found",
        proven: outcome.kind !== "notFound",
        inputs: outcome.kind === "found" ? outcome.inputs : null,
        summary: summaryOf(outcome, written.guarantees[at], version, request),
      });
    }
    const isSettled = guarantees.every(({ proven }) => proven);
    return { guarantees, notices: isSettled ? inquiry.failures() : inquiry.notices() };
  } finally {
    await inquiry.close();
  }
}

function breachGoal(version: Version, { premise, conclusion }: Guarantee): Goal {
  const { nearness, ends } = version;
  return {
    holds: ([trial]) =>
      !trial.error && (!premise || trial.holds(premise)) && !trial.holds(conclusion),
    gap: ([trial]) =>
      trial.error
        ? Number.MAX_SAFE_INTEGER
        : (premise ? nearness.toTruth(premise, true) : 0) +
          (trial.holds(conclusion) ? nearness.toTruth(conclusion, false) : 0),
    formula([flat]) {
      const truthOf = (side: typeof conclusion): ReturnType<typeof and> => {
        const { value, fails } = flat.ends[ends.indexOf(side)];
        return and(not(fails), isTrue(value));
      };
      return and(not(flat.fails), premise ? truthOf(premise) : and(), not(truthOf(conclusion)));
    },
  };
}

function summaryOf(
  outcome: Outcome,
  guarantee: Guarantee,
  { ruleset }: Version,
  request: QuestionRequest,
): string {
  if (outcome.kind === "notFound")
    return "Not proved. No inputs that break it were found in the time, but there may be some.";
  if (outcome.kind === "impossible") {
    const given = [
      ...(Object.keys(request.set ?? {}).length > 0 ? ["the values that are set"] : []),
      ...(request.facts?.length ? ["these facts"] : []),
    ];
    return `Proved for all inputs${given.length > 0 ? `, given ${listOfWords(given)}` : ""}.`;
  }
  const { inputs, trials } = outcome;
  const named = new Set<string>();
  const constants: number[] = [];
  for (const side of [guarantee.premise ?? [], guarantee.conclusion].flat()) {
    walkExpression(side, (part) => {
      if (part.kind === "variable") named.add(ruleset.variables[part.variable].name);
      if (part.kind === "literal" && typeof part.value === "number") constants.push(part.value);
    });
  }
  const values = Object.entries({ ...inputs, ...trials[0].outputs });
  const outputs = Object.fromEntries(
    Object.entries(trials[0].outputs).map(([name, value]) => {
      const others = values.flatMap(([other, each]) =>
        other !== name && named.has(other) ? Number(each) : [],
      );
      return [
        name,
        typeof value === "number" ? shortened(value, [...constants, ...others]) : value,
      ];
    }),
  );
  const blank = Object.keys(inputs).filter((name) => inputs[name] === null);
  const describe = (values: typeof inputs, names: string[]): string =>
    listOfWords(
      [...new Set(names)]
        .filter((name) => Object.hasOwn(values, name))
        .map((name) => `${name} is ${showValue(values[name], name)}`),
    );
  const [given, ended] = [describe(inputs, [...named, ...blank]), describe(outputs, [...named])];
  if (given && ended) return `Broken: ${ended} for a row in which ${given}.`;
  return given || ended ? `Broken by a row for which ${given || ended}.` : "Broken.";
}

/** To the cent or to three digits, unless more are needed to tell it from one of `others`. */
function shortened(value: number, others: readonly number[]): number {
  const isTrueTo = (short: number): boolean =>
    others.every(
      (other) => Number.isNaN(other) || Math.sign(short - other) === Math.sign(value - other),
    );
  const least = Math.max(3, Math.ceil(Math.log10(Math.abs(value))) + 2);
  for (let digits = least; digits < 17; digits++) {
    const short = Number(value.toPrecision(digits));
    if (isTrueTo(short)) return short;
  }
  return value;
}
