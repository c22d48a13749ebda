// Tests on windows of time.
export {
  createLiveTest,
  latenessAt,
  parseDuration,
  parseRate,
  type StartWindow,
  testColumn,
  valuesOf,
  type WindowPast,
} from "./columnTest";
export { COMPARATORS, passes, toComparator } from "./comparators";
export { ANALYTICS, linearRegression } from "./functions";
export {
  columnDeriver,
  columnMaker,
  deriveColumn,
  holdsDerived,
  prepareTable,
  sourceInfoOf,
  timesOfDayFor,
} from "./prepareTable";
export { runsOf } from "./windows";
