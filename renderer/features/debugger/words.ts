import { describeNotice, exactJson, formatNumber, showJson } from "../../../core/base";
import type {
  Breakpoint,
  Change,
  Json,
  Reason,
  TestFailure,
  TestView,
  WhyNot,
} from "../../../core/rules";

interface Wording {
  title: string;
  tone: string;
  /** For a newcomer, in a line. */
  meaning: string;
}

const reason = (title: string, tone: string, meaning: string): Wording => ({
  title,
  tone,
  meaning,
});

export const REASONS: Record<Reason, Wording> = {
  fired: reason("fired", "good", "Its turn came, and its actions ran."),
  ready: reason("next", "accent", "Its condition holds, and no rule stands before it."),
  outranked: reason("outranked", "warning", "It was ready, but another rule went first."),
  unknown: reason(
    "unknown",
    "warning",
    "A missing value makes a test neither true nor false. coalesce(value, default) stands in for one.",
  ),
  false: reason("false", "bad", "Its condition does not hold."),
  "no-match": reason("no match", "bad", "No facts pass all of its tests together."),
  disabled: reason("disabled", "", "It is switched off."),
  "outside-period": reason(
    "outside its period",
    "",
    "The clock is outside the times when it applies.",
  ),
  "not-reached": reason("not reached", "", "The run did not come to it."),
};

const BLOCKED = reason("blocked", "bad", "It was ready, until a fact that it forbids came about.");

/** A rule that a fact blocks did not lose by its rank. */
export const wordingOf = ({ reason: given, conditions }: WhyNot): Wording =>
  given === "outranked" && conditions.some(({ blocker }) => blocker) ? BLOCKED : REASONS[given];

export const toneOf = ({ result }: TestView): string =>
  result === null ? "warning" : result ? "good" : "bad";

export function truthOf({ result, degree }: TestView): string {
  return degree === undefined ? String(result ?? "unknown") : formatNumber(degree, 2);
}

/** A value as a ruleset would write it. */
export function written(value: Json | undefined): string {
  if (value === null || value === undefined) return "unknown";
  return showJson(value);
}

export function describeBreakpoint(breakpoint: Breakpoint): string {
  switch (breakpoint.kind) {
    case "rule": {
      const { rule, condition, hitCount } = breakpoint;
      return [rule, condition && `if ${condition}`, hitCount && `from hit ${hitCount}`]
        .filter(Boolean)
        .join(" ");
    }
    case "variable":
      return `${breakpoint.variable} changes`;
    case "field":
      return `${breakpoint.class}.${breakpoint.field} changes`;
    case "block":
      return `${breakpoint.block} is entered`;
    default:
      return `${breakpoint.class} is ${breakpoint.kind}ed`;
  }
}

export function describeChange(change: Change): string {
  if (change.kind === "rule") return `${change.rule} ${change.enabled ? "enabled" : "disabled"}`;
  const target =
    change.kind === "variable" ? change.variable : `${change.field} of fact ${change.fact}`;
  return `${target} = ${change.value}`;
}

const LONGEST_VALUE = 200;

export function describeFailure({ differences, error }: TestFailure): string {
  const short = (value: Json): string =>
    (value === null ? "unknown" : exactJson(value)).replace(
      new RegExp(`^(.{${LONGEST_VALUE}}).+`, "su"),
      "$1…",
    );
  if (error) return describeNotice(error);
  return differences
    .map(
      ({ name, expected, actual, first }) =>
        first ?? `${name} is ${short(actual)}, not ${short(expected)}`,
    )
    .join("; ");
}
