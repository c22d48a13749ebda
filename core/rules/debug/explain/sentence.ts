import { countOf } from "../../../base";
import { type Block, nameOf, type Rule } from "../../language/checked";
import type { Report } from "../journal/journal";
import { shortNumber } from "../recording/describe";
import type { TestView, Why, WhyNot } from "../views";
import type { Verdict } from "./explainer";
import { fails } from "./tests";

interface Tense {
  /** Its firings were in an earlier cycle. */
  isEarlier: boolean;
  /** It has had its chance. */
  isOver: boolean;
}

const SLIPS = {
  capitals: "the capitals",
  spaces: "the spaces",
  "capitals and spaces": "capitals and spaces",
};

const list = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

/** A why-not in one sentence. */
export function sentenceFor(
  rule: Rule,
  answer: Omit<WhyNot, "sentence">,
  verdict: Verdict,
  tense: Tense,
): string {
  const { reason, conditions, fired, facts } = answer;
  const name = nameOf(rule, true);
  const tuple = list(facts.map(({ title }) => title));
  const forTuple = tuple && ` for ${tuple}`;
  const didNot = `${name} ${tense.isOver ? "did not fire" : "cannot fire now"}`;
  const failing = conditions.filter(fails);
  switch (reason) {
    case "fired": {
      if (tense.isEarlier) return `${name} fired in an earlier cycle, and has no new match.`;
      const times = fired === 1 ? "once" : countOf(fired, "time");
      if (verdict.because) return `${name} fired ${times}, by its else: ${complaint(failing)}.`;
      return `${name} fired ${times}${fired > 1 && tuple ? ", last" : ""}${forTuple}.`;
    }
    case "ready":
      return `${name} is ready${forTuple}, and is next.`;
    case "disabled":
      return `${name} is disabled.`;
    case "outside-period":
      return `${name} is outside its time period${rule.periods.length > 1 ? "s" : ""}.`;
    case "not-reached":
      return `${name} ${tense.isOver ? "was not" : "has not been"} reached: ${verdict.because}.`;
    case "outranked": {
      const other = nameOf(verdict.by!);
      if (verdict.how === "waiting") return `${name} is ready${forTuple}, but ${other} goes first.`;
      if (verdict.how === "failed")
        return `${name} was ready${forTuple}, but ${other} went first and the run failed.`;
      if (verdict.how === "limit")
        return `${name} was ready, but ${other} went first and used up the block's limit of firings.`;
      if (verdict.how === "cut")
        return `${name} was never tried, because the cut in ${other} removed it.`;
      return `${name} was ready${forTuple}, but ${other} ${verdict.how === "ended" ? "ended the block" : "went first"}.`;
    }
    case "no-match": {
      if (verdict.because) return `${didNot}: ${verdict.because}.`;
      const short = answer.cutShort
        ? " (the search was cut short, so there may be a nearer miss)"
        : "";
      if (!isNearMiss(answer)) return `${didNot}: ${complaint(failing)}${short}.`;
      const passed = `${conditions.length - failing.length} of ${countOf(conditions.length, "test")}`;
      return `${tuple} ${facts.length > 1 ? "pass" : "passes"} ${passed}: ${complaint(failing)}${short}.`;
    }
    default: {
      const parts = [
        verdict.because,
        failing.length > 0 &&
          rule.body.kind !== "clause" &&
          complaint(failing, reason === "unknown"),
      ];
      return `${didNot}: ${parts.filter(Boolean).join("; ") || `its condition is ${reason}`}.`;
    }
  }
}

/** The sentence for a nearest miss starts with its facts, and does not name the rule. */
export function isNearMiss({ reason, facts, conditions }: Omit<WhyNot, "sentence">): boolean {
  return reason === "no-match" && facts.length > 0 && conditions.some(fails);
}

function decisive(failing: TestView[], isUnknown: boolean): TestView | undefined {
  const telling = failing.filter(({ moot }) => !moot);
  const first =
    telling.find(({ result }) => (result === null) === isUnknown) ?? telling[0] ?? failing[0];
  // Of several tests of one value, such as the alternatives of an `or`, a near miss says most.
  const namesIn = ({ values }: TestView): string => Object.keys(values).join();
  return telling.find((test) => test.slip && namesIn(test) === namesIn(first)) ?? first;
}

function valuesOf(reads: TestView["reads"]): string {
  return list(reads.slice(0, 4).map(({ name, text }) => `${name} is ${text}`));
}

function complaint(failing: TestView[], isUnknown = false): string {
  const test = decisive(failing, isUnknown);
  if (!test) return "its condition does not hold";
  const { text, result, blocker, lacks, error, degree, slip } = test;
  if (blocker) {
    // A number alone does not say which fact it is.
    const values = blocker.title.endsWith(` #${blocker.id}`) ? valuesOf(test.reads) : "";
    return `\`${text}\` is blocked by ${blocker.title}${values && `, where ${values}`}`;
  }
  if (lacks) return `there is no ${lacks} for \`${text}\``;
  if (error) return `\`${text}\` is unknown (${error.replace(/\.$/, "")})`;
  const unknown = test.reads.filter(({ value }) => value === null);
  const reads = (result === null && unknown.length > 0 ? unknown : test.reads).filter(
    ({ name }) => name !== text,
  );
  const deciding = reads.filter(({ decides }) => decides);
  const causes = valuesOf(deciding.length > 0 ? deciding : reads);
  const truth = degree ? `true to degree ${shortNumber(degree)}` : (result ?? "unknown");
  return `\`${text}\` is ${truth}${causes && `, because ${causes}`}${slip ? `. Only ${SLIPS[slip]} differ` : ""}`;
}

/** Why no rule set a value: a sentence for each that could have. */
export function candidateSentences({ candidates = [], moreCandidates }: Why): string[] {
  const more = moreCandidates ? [`${countOf(moreCandidates, "more rule")} could set it.`] : [];
  return [...candidates.map(({ sentence }) => sentence), ...more];
}

/** Where a value came from, in a few words. */
export function originOf({ origin, rule, degrees, step, truncated }: Why): string {
  const shapers = degrees?.map((each) => `${each.rule} (${shortNumber(each.degree)})`);
  const words = {
    rule: `by ${shapers ? list(shapers) : (rule?.replace(/^line \d+$/, "the rule on $&") ?? "no rule")}`,
    input: "an input",
    initial: "its initial value",
    given: "given",
    unset: "nothing set it",
  };
  const isShortened = truncated && origin === "rule";
  return `${words[origin]}${step === null ? "" : ` at step ${step}`}${isShortened ? " (not expanded here)" : ""}`;
}

/** The reason that an engine gave for firing a rule or passing it over, as a sentence. */
export function inOwnWords(block: Block, { value }: Report): string {
  return `${block.engine} says: ${String(value as string).replace(/(?<![.!?])$/, ".")}`;
}
