import { ReckonError } from "../../../core/base";
import { type DebugSession, unquoteName } from "../../../core/rules";
import { formatWhy, formatWhyNot } from "../../cli/rules/formatExplanation";

const QUESTION = /^why(?<not>[- ]?not)?(?:\s+(?<subject>[\p{L}\p{N}_$`#].*))?$/isu;
const FACT = /^#(\d+)(?:\.(.+))?$/;
const USAGE = "Ask: why VARIABLE, why #FACT, why #FACT.FIELD, or why not RULE.";

/** Answers `why …` or `why not …` for the step at the cursor. Any other line gives undefined. */
export function answerQuestion(session: DebugSession, line: string): string | undefined {
  const asked = QUESTION.exec(line)?.groups;
  if (!asked) return undefined;
  const { variables, rules } = session.overview();
  if (!asked.subject) {
    if (variables.includes(line)) return undefined;
    throw new ReckonError(USAGE);
  }
  const [, fact, field] = FACT.exec(asked.subject) ?? [];
  if (fact)
    return formatWhy(session.why({ fact: Number(fact), field: field && unquoteName(field) }));
  const name = unquoteName(asked.subject);
  const isRule = !variables.includes(name) && rules.some((rule) => rule.name === name);
  const isVariable = variables.includes(name) && !rules.some((rule) => rule.name === name);
  return isRule || (asked.not && !isVariable)
    ? formatWhyNot(session.whyNot(name))
    : formatWhy(session.why({ variable: name }));
}
