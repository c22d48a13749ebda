// prettier-ignore
const CALLED_ELSEWHERE = {
  sign: "signum", ceil: "ceiling", log: "ln", mean: "average avg", std: "stdDev stdev",
  toInteger: "parseInt", toDouble: "parseDouble",
  toUpperCase: "upper", toLowerCase: "lower", trim: "strip",
  size: "length count", rowCount: "size", get: "cell",
  date: "parseDate",
  addSeconds: "plusSeconds", addMinutes: "plusMinutes", addHours: "plusHours",
  addDays: "plusDays", addMonths: "plusMonths", addYears: "plusYears",
};

/** The candidate that other languages know by `name`, which no likeness of spelling would find. */
export function builtinCalled(name: string, candidates: readonly string[]): string | undefined {
  return Object.entries(CALLED_ELSEWHERE).find(
    ([own, others]) => others.split(" ").includes(name) && candidates.includes(own),
  )?.[0];
}
