// Tables: reading and writing files, columns, series, and exploring them.
export { holdsAmounts, namesAnAmount } from "./amounts";
export {
  cellAt,
  cellsOf,
  codeIn,
  dataOf,
  emptyColumn,
  findColumn,
  infoOf,
  MOST_DISCRETE_VALUES,
  noSuchColumn,
  numberColumn,
  textColumn,
} from "./columns";
export { columnInfoSchema, preparationSchema } from "./columnSchema";
export { conformColumn, readQuantities, type WantedColumn } from "./conform";
export { type BlockOptions, type DataSet, openSource } from "./dataSet";
export { decimalAt } from "./exactCells";

export { addRows, deleteRows, setCells, takeRows } from "./explore/cellEdits";
export { copyCells, parseCells } from "./explore/clipboardText";
export {
  changeType,
  mergeCategories,
  mergeSimilar,
  treatWordsAsMissing,
} from "./explore/columnEdits";
export { type Correlations, correlationsOf } from "./explore/correlation";
export {
  type Choice,
  choiceSchema,
  type Edit,
  editSchema,
  type Origin,
  originSchema,
} from "./explore/editSchema";
export {
  type Band,
  type Outcome,
  outcomeOf,
  type OutcomeSplit,
  type OutcomeTally,
  splitByOutcome,
} from "./explore/outcome";
export { type Page, pageOf, type ShownColumn, shownColumns } from "./explore/page";
export { type Histogram, type Profile, profileColumn } from "./explore/profile";
export { queryRows } from "./explore/query";
export {
  type Area,
  areaSchema,
  type Filter,
  type Query,
  querySchema,
  type Sort,
} from "./explore/querySchema";
export { requeryRows } from "./explore/requery";
export { type Scatter, scatterOf } from "./explore/scatter";
export {
  combineMarks,
  firstStepBack,
  type Frame,
  marksOf,
  type Span,
  type Stretches,
  stretchesOf,
  thinLine,
  withoutRepeatedHours,
} from "./explore/thinning";

export { DATA_EXTENSIONS, FORMAT_NAMES, FORMATS } from "./formats/catalog";
export { fieldText } from "./formats/delimited/cellText";
export { sampleRows } from "./formats/delimited/dialect";
export { GrowingReader, type SavedGrowing } from "./formats/delimited/growingReader";
export { JsonParser } from "./formats/json/parser";
export { flatten } from "./formats/json/shapes";

export {
  type ColumnUse,
  type Derivation,
  derivationOf,
  formulaTypeOf,
  isDerivedAlike,
  needsHistory,
  type Preparation,
  rawColumnsOf,
  sourceOf,
  usesOf,
} from "./preparation";
export {
  formulaTextReader,
  looseSpellings,
  type Quantity,
  QUANTITY_NOUNS,
  quantityOf,
  quantityReader,
  sentinelsOf,
  spellingReader,
  truthSpellings,
} from "./rawValues";

export { refuseOpenOrder } from "./read/dateQuestion";
export { isQuantity } from "./read/evidence";
export { GrowingColumns, type Increment, NO_ROWS, skippedRow } from "./read/growingColumns";
export { LIMITS, pastLimit } from "./read/limits";
export { Notices } from "./read/notices";
export { openSheet } from "./read/openSheet";
export {
  type ColumnOptions,
  type Formulas,
  optionsToMatch,
  type ReadOptions,
  withChoice,
} from "./read/options";
export { readOptionsSchema } from "./read/optionsSchema";
export type { Detected, OnProgress, ReadNotice, ReadReport, ReadResult } from "./read/result";
export { scan, type ScanSettings } from "./read/scan";
export type { Field } from "./read/sheet";
export {
  type ByteSource,
  CHUNK_BYTES,
  extensionOf,
  joinBytes,
  readStart,
  sourceOfBytes,
  sourceOfText,
  START_BYTES,
} from "./read/source";
export { checkFits, TableBuilder } from "./read/tableBuilder";
export { decodeText, textOf, Transcoder } from "./read/text";
export { type Value, valueBlock, type ValueRow } from "./read/valueBlock";

export {
  checkRow,
  columnFromValues,
  ColumnBuilder,
  placeOfRow,
  type Row,
  rowAt,
  selectRows,
  tableFromRows,
  tableToRows,
} from "./rows";

export { Moments } from "./series/moments";
export { ELEMENT_WISE, Series } from "./series/series";
export { SeriesTable } from "./series/seriesTable";

export {
  bandName,
  foldName,
  freeNames,
  identifier,
  joinedColumns,
  nameOfMeasure,
  sqlNames,
} from "./steps/catalog";
export type { Database, Selected, SqlEngine } from "./steps/engine";
export type { JoinMatch } from "./steps/join";
export {
  addStep,
  type Prepared,
  runRecipe,
  sqlOf,
  startRecipe,
  tryJoin,
  type Workshop,
} from "./steps/recipe";
export { followRenames, type Heading, useOfColumn } from "./steps/renames";
export { bindQuery, offerTables } from "./steps/sqlQuery";
export { wordsOf } from "./steps/sqlText";
export { checkSize } from "./steps/stage";
export {
  type AppendStep,
  type BinStep,
  type ColumnPair,
  type DistinctStep,
  type FilterStep,
  type GroupStep,
  type JoinStep,
  type Measure,
  type PivotStep,
  type Recipe,
  recipeSchema,
  type Statistic,
  type Step,
  stepSchema,
  type TableKey,
  tablesOf,
  type UnpivotStep,
  withTables,
} from "./steps/stepSchema";

export {
  type ColumnSummary,
  type Summaries,
  type SummarisedColumn,
  Summariser,
  type SummarySink,
  type Digest,
  digestOf,
} from "./summary/summariser";

export type {
  Cell,
  Column,
  ColumnInfo,
  ColumnRole,
  ColumnType,
  NumericColumn,
  Table,
  TextColumn,
} from "./table";

export {
  DATE_ORDERS,
  dateOf,
  type DateOrder,
  DAY,
  formatDate,
  hasTimeOfDay,
  monthNamed,
  parseDate,
  parseTimeOfDay,
  splitDate,
} from "./values/dates";
export { parseDecimal } from "./values/decimals";
export { type DecimalMark, parseNumber } from "./values/numbers";
export {
  foldSpelling,
  isMissingWord,
  isTotalsWord,
  joinAccents,
  MISSING_WORDS,
  namesKey,
  nameTest,
  quoted,
  treatAsMissing,
} from "./values/words";
export { steadyClock, ZONE } from "./values/zones";

export { blocksOf, type BlockSource, CELLS_PER_BLOCK } from "./dataSet";
export { digitsAt, showTimes } from "./columns";
export { Settling } from "./settling";
export { type Content, contentOf } from "./write/content";
export { writeDelimited } from "./write/delimited";
export { checkWritable, type Dialect, filesFor, type Pieces } from "./write/files";
export { writeJson } from "./write/json";
export { writeWorkbook } from "./write/workbook";

// The reader's patterns, for exports to Python.
export { FORMULA } from "./formats/delimited/cellText";
export { NOTE } from "./formats/grid/rowFilter";
export { NORTH_AMERICA, REGION } from "./read/codeClues";
export { DATE_PATTERNS, MONTHS } from "./values/dates";
export { NUMBER_PATTERNS } from "./values/numbers";
export { ANY_SUMMARY } from "./values/words";
export { ZONE_HOURS } from "./values/zones";
