// Tables: reading and writing files, columns, series, and exploring them.
export {
  cellAt,
  cellsOf,
  codeIn,
  dataOf,
  findColumn,
  infoOf,
  MOST_DISCRETE_VALUES,
  noSuchColumn,
  numberColumn,
  textColumn,
} from "./columns";
export { columnInfoSchema, preparationSchema } from "./columnSchema";
export { conformColumn, readQuantities, type WantedColumn } from "./conform";
export { type DataSet, openSource } from "./dataSet";
export type { Derivation, Preparation } from "./preparation";
export { derivationOf, needsHistory, rawColumnsOf, sourceOf, usesOf } from "./preparation";
export type { Quantity } from "./rawValues";
export {
  looseSpellings,
  QUANTITY_NOUNS,
  quantityOf,
  quantityReader,
  sentinelsOf,
  spellingReader,
  truthSpellings,
} from "./rawValues";
export type { Row } from "./rows";
export {
  checkRow,
  columnFromValues,
  placeOfRow,
  rowAt,
  selectRows,
  tableFromRows,
  tableToRows,
} from "./rows";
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

export { addRows, deleteRows, setCells, takeRows } from "./explore/cellEdits";
export { copyCells, parseCells } from "./explore/clipboardText";
export {
  changeType,
  mergeCategories,
  mergeSimilar,
  treatWordsAsMissing,
} from "./explore/columnEdits";
export { type Correlations, correlationsOf } from "./explore/correlation";
export type { Choice, Edit, Origin } from "./explore/editSchema";
export { choiceSchema, editSchema, originSchema } from "./explore/editSchema";
export { type Page, pageOf, type ShownColumn, shownColumns } from "./explore/page";
export { type Histogram, type Profile, profileColumn } from "./explore/profile";
export { queryRows } from "./explore/query";
export type { Area, Filter, Query, Sort } from "./explore/querySchema";
export { areaSchema, querySchema } from "./explore/querySchema";
export { requeryRows } from "./explore/requery";
export { type Scatter, scatterOf } from "./explore/scatter";
export type { Frame, Span, Stretches } from "./explore/thinning";
export {
  combineMarks,
  firstStepBack,
  marksOf,
  stretchesOf,
  thinLine,
  withoutRepeatedHours,
} from "./explore/thinning";

export { DATA_EXTENSIONS, FORMAT_NAMES, FORMATS, formatWithExtension } from "./formats/catalog";
export { fieldText } from "./formats/delimited/cellText";
export { sampleRows } from "./formats/delimited/dialect";
export { GrowingReader, type SavedGrowing } from "./formats/delimited/growingReader";
export { JsonParser } from "./formats/json/parser";
export { flatten } from "./formats/json/shapes";

export type { Part } from "./read/convert";
export { refuseOpenOrder } from "./read/dateQuestion";
export { isQuantity } from "./read/evidence";
export { GrowingColumns, type Increment, NO_ROWS, skippedRow } from "./read/growingColumns";
export { LIMITS, pastLimit } from "./read/limits";
export { Notices } from "./read/notices";
export { openSheet } from "./read/openSheet";
export { type ColumnOptions, optionsToMatch, type ReadOptions, withChoice } from "./read/options";
export { readOptionsSchema } from "./read/optionsSchema";
export type { Detected, OnProgress, ReadNotice, ReadReport, ReadResult } from "./read/result";
export { scan, type ScanSettings } from "./read/scan";
export type { Field } from "./read/sheet";
export type { ByteSource } from "./read/source";
export {
  CHUNK_BYTES,
  extensionOf,
  joinBytes,
  readStart,
  sourceOfBytes,
  sourceOfText,
} from "./read/source";
export { TableBuilder } from "./read/tableBuilder";
export { decodeText, textOf, Transcoder } from "./read/text";
export { type Value, valueBlock, type ValueRow } from "./read/valueBlock";

export { Moments } from "./series/moments";
export { ELEMENT_WISE, Series } from "./series/series";
export { SeriesTable } from "./series/seriesTable";

export type { ColumnSummary, Summaries, SummarisedColumn, SummarySink } from "./summary/summariser";
export { Summariser } from "./summary/summariser";

export type { DateOrder } from "./values/dates";
export {
  DATE_ORDERS,
  dateOf,
  DAY,
  formatDate,
  hasTimeOfDay,
  monthNamed,
  parseDate,
  parseTimeOfDay,
  splitDate,
  startOfDay,
} from "./values/dates";
export { type DecimalMark, parseNumber } from "./values/numbers";
export {
  foldSpelling,
  isMissingWord,
  isTotalsWord,
  joinAccents,
  quoted,
  treatAsMissing,
} from "./values/words";
export { steadyClock, ZONE } from "./values/zones";

export { type Content, contentOf } from "./write/content";
export { writeDelimited } from "./write/delimited";
export { checkWritable, type Dialect, filesFor, type Pieces } from "./write/files";
export { writeJson } from "./write/json";
