import type { Type } from "../../language/types";
import type { RunOptions } from "../../run/ruleRun";
import { type Clock, readClock } from "../../runtime/clock";
import type { Host } from "../../runtime/host";
import type { CaseRow, TestCase } from "./views";

export const MINUTE = 60_000;

const PLAIN: Type["kind"][] = ["boolean", "integer", "double", "decimal", "string", "date"];

/** Whether JSON holds all that there is to such a value. It would lose the length of a Series. */
export const isPlain = (type: Type): boolean =>
  type.kind === "list" ? isPlain(type.element) : PLAIN.includes(type.kind);

function clockOf({ now, utcOffset }: CaseRow): Clock | undefined {
  if (now === undefined) return undefined;
  const clock = readClock(now);
  const isLocal = clock.instant === undefined && utcOffset !== undefined;
  return isLocal ? { ...clock, instant: clock.wall - utcOffset * MINUTE } : clock;
}

/** The run that a case makes. The request's own inputs and facts come before those of the case. */
export function withCase<Request extends RunOptions & Pick<Host, "seed" | "ask">>(
  request: Request,
  testCase: TestCase,
): Request {
  const { set, facts, state, earlier = [], answers, seed = request.seed } = testCase;
  const own: Request = {
    ...request,
    facts: [...(request.facts ?? []), ...Object.entries(facts)],
    now: clockOf(testCase) ?? request.now,
    seed,
  };
  if (answers) own.ask = ({ name }) => (Object.hasOwn(answers, name) ? answers[name] : null);
  if (!state && earlier.length === 0) return { ...own, set: { ...request.set, ...set } };
  const cycles = [...earlier, testCase].map((row, at) => ({
    set: at === 0 ? { ...state, ...row.set } : row.set,
    now: clockOf(row),
  }));
  return { ...own, cycles };
}
