import { countOf } from "../../../base";
import { type Block, nameOf, type Rule } from "../../language/checked";
import type { Report } from "../journal/journal";
import { shortNumber } from "../recording/describe";
import type { Blocker, FactRef, FilterView, TestView, Why, WhyNot } from "../views";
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
      if (verdict.how === "undone") {
        const blocked = failing.filter(({ blocker }) => blocker);
        const inside = failing.filter(({ filters }) => filters);
        return blocked.length > 0
          ? `${name} was ready${forTuple}, but ${complaint(blocked)}.`
          : `${name} was ready${forTuple}, but ${other} went first, and now ${complaint(inside)}.`;
      }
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

/** A rule's name as results give it, fit for a sentence. */
const inWords = (rule: string): string => rule.replace(/^line \d+$/, "the rule on $&");

function blockerText({ title, id, rule, changedBy, others }: Blocker, { reads }: TestView): string {
  // A number alone does not say which fact it is.
  const values = title.endsWith(` #${id}`) ? valuesOf(reads) : "";
  const origin = rule === null ? "given to the run" : `asserted by ${inWords(rule)}`;
  const change = changedBy ? `, and changed by ${inWords(changedBy)}` : "";
  const more = others ? `. ${countOf(others, "more fact blocks", "more facts block")} it too` : "";
  return `${title}${values && `, where ${values}`}. That fact was ${origin}${change}${more}`;
}

const someOf = (titles: string[], count: number): string =>
  list(
    count > titles.length ? [...titles, countOf(count - titles.length, "more", "more")] : titles,
  );

/** `titles` are of the first facts that pass, and `blanks` are those of them that have no value to add. */
export function filterSentence(
  { name, class: type, facts, passed }: Omit<FilterView, "sentence" | "nearest">,
  titles: string[],
  blanks?: { text: string; count: number; titles: string[] },
): string {
  const filter = name === undefined ? "the filter" : `the filter of \`${name}\``;
  if (facts === 0) return `There is no ${type}.`;
  const share = `${passed} of ${countOf(facts, `${type} fact`)} ${passed === 1 ? "passes" : "pass"}`;
  if (passed === 0) return `No ${type} passes ${filter}.`;
  const skipped = blanks?.count
    ? ` \`${blanks.text}\` is unknown for ${someOf(blanks.titles, blanks.count)}, which adds nothing.`
    : "";
  return `${share} ${filter}: ${someOf(titles, passed)}.${skipped}`;
}

export function dropSentence({ title }: FactRef, conditions: TestView[]): string {
  return `It drops ${title}: ${complaint(conditions.filter(fails))}.`;
}

/** All that there is to say of a filter, a sentence at a time. */
export function filterSentences({ sentence, nearest }: FilterView): string[] {
  return [sentence, ...nearest.map((dropped) => dropped.sentence)];
}

/** What is wrong, by the test that says most. It has no full stop at its end. */
export function complaint(failing: TestView[], isUnknown = false): string {
  const test = decisive(failing, isUnknown);
  if (!test) return "its condition does not hold";
  const { text, result, blocker, lacks, error, degree, slip } = test;
  if (blocker) return `\`${text}\` is blocked by ${blockerText(blocker, test)}`;
  const inside = (test.filters ?? [])
    .flatMap((filter) => filterSentences(filter).slice(lacks ? 1 : 0, 2))
    .map((sentence) => `. ${sentence.slice(0, -1)}`)
    .join("");
  if (lacks) return `there is no ${lacks} for \`${text}\`${inside}`;
  if (error) return `\`${text}\` is unknown (${error.replace(/\.$/, "")})`;
  const unknown = test.reads.filter(({ value }) => value === null);
  const reads = (result === null && unknown.length > 0 ? unknown : test.reads).filter(
    ({ name }) => name !== text,
  );
  const deciding = reads.filter(({ decides }) => decides);
  const causes = valuesOf(deciding.length > 0 ? deciding : reads);
  const truth = degree ? `true to degree ${shortNumber(degree)}` : (result ?? "unknown");
  return `\`${text}\` is ${truth}${causes && `, because ${causes}`}${slip ? `. Only ${SLIPS[slip]} differ` : ""}${inside}`;
}

/** What a node says besides its causes: of an aggregate's facts, or of the rules that could have set it. */
export function notesOn({ filter, moreFacts, candidates = [], moreCandidates }: Why): string[] {
  return [
    ...(filter ? filterSentences(filter) : []),
    ...(moreFacts ? [`${countOf(moreFacts, "more fact is", "more facts are")} not listed.`] : []),
    ...candidates.map(({ sentence }) => sentence),
    ...(moreCandidates ? [`${countOf(moreCandidates, "more rule")} could set it.`] : []),
  ];
}

/** Where a value came from, in a few words. */
export function originOf({ origin, rule, degrees, step, truncated }: Why): string {
  const shapers = degrees?.map((each) => `${each.rule} (${shortNumber(each.degree)})`);
  const words = {
    rule: `by ${shapers ? list(shapers) : inWords(rule ?? "no rule")}`,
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
