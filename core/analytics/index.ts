// Tests on windows of time.
export type { StartWindow, WindowPast } from "./columnTest";
export {
  createLiveTest,
  latenessAt,
  parseDuration,
  parseRate,
  testColumn,
  valuesOf,
} from "./columnTest";
export { COMPARATORS, passes, toComparator } from "./comparators";
export { ANALYTICS, linearRegression } from "./functions";
export {
  columnMaker,
  deriveColumn,
  holdsDerived,
  prepareTable,
  timesOfDayFor,
} from "./prepareTable";
export { runsOf } from "./windows";
