// Declarations of built-ins, in the notation of catalogue.ts.

// prettier-ignore
const ELEMENT_WISE = [
  "abs", "acos", "asin", "atan", "cos", "exp", "log", "log10", "sin", "sqrt", "square", "tan",
] as const;

export const SERIES = [
  ["new Series(Integer capacity?): Series", "With a capacity, a ring that drops its oldest value."],
  ["new Series(numbers values): Series", "A series that starts with these values, and grows."],
  ["!Series.add|addValue(Object value): void", "Adds the newest value."],
  ["!Series.addAll|append(numbers values): void", "Adds several values."],
  ["!Series.set|setValue(Integer index, Object value): void", "Replaces a value; 0 is the oldest."],
  ["!Series.clear(): void", "Removes every value.", "removes"],
  ["!Series.lock(): void", "Makes it a ring of its present capacity."],
  ["!Series.unlock(): void", "Lets it grow."],
  ["!Series.setCapacity(Integer capacity): void", "Raises the capacity."],
  ["Series.isLocked(): Boolean", "Whether it is a ring."],
  ["Series.copy(): Series", "A new series with the same values."],
  ["Series.get|getValue(Integer index): Object", "A value; 0 is the oldest."],
  ["Series.first(): Object", "The oldest value."],
  ["Series.last(): Object", "The newest value."],
  ["Series.size|getCount(): Integer", "The number of values."],
  ["Series.capacity(): Integer", "How many values the ring holds."],
  ["Series.isFull(): Boolean", "Whether the next value will drop the oldest."],
  ["Series.isEmpty(): Boolean", "Whether there are no values."],
  ["Series.sum|getSum(): Double", "The sum."],
  ["Series.mean|getAverage(): Double", "The mean."],
  ["Series.min|getMinimum(): Double", "The least value."],
  ["Series.max|getMaximum(): Double", "The greatest value."],
  ["Series.variance|getVariance(): Double", "The sample variance."],
  ["Series.std|getStdDeviation(): Double", "The sample standard deviation."],
  ["Series.sumOfSquares(): Double", "The sum of the squares."],
  ["Series.slope(): Double", "The least-squares change from one value to the next."],
  ["Series.toList|values(): List", "The values, oldest first."],
  ["Series.select(Integer[] indices): Series", "A new series of the values at some indices."],
  ["Series.delta(): Series", "A new series of each next value minus the current one."],
  ["Series.plus(Object other): Series", "A new series, with a number or a series added."],
  ["Series.minus(Object other): Series", "A new series, with a number or a series taken away."],
  ["Series.times(Object other): Series", "A new series, multiplied by a number or a series."],
  ["Series.dividedBy(Object other): Series", "A new series, divided by a number or a series."],
  ...ELEMENT_WISE.map(
    (name) => [`Series.${name}(): Series`, `A new series of each value's ${name}.`] as const,
  ),
] as const;

export const TABLES = [
  ["new Table(String name): Table", "A table of the project. Changes stay within the run."],
  ["Table.rowCount|getRowCount(): Integer", "The number of rows."],
  ["Table.columnNames(): String[]", "The names of the columns."],
  ["Table.column|getColumn|getDataSeries(String name): Series", "A copy of a column."],
  ["Table.get|getCell(Integer row, String column): Object", "One value; rows count from 0."],
  ["Table.row|getRow(Integer row): Object", "A row, whose fields are the columns."],
  ["Table.rows(): List", "Every row."],
  ["Table.indexOf(String column, Object value): Integer", "The first row with a value, or −1."],
  ["Table.findRow(String column, Object value): Object", "The first row with a value."],
  [
    "Table.lookup(String column, Object value, String wanted): Object",
    "The wanted column of the first row with a value.",
  ],
  ["Table.select(Integer[] rows): Table", "A new table of some rows."],
  ["!Table.set|setCell(Integer row, String column, Object value): void", "Replaces one value."],
  ["!Table.addRow(List values): void", "Adds a row, given in the order of the columns."],
  ["!Table.setRow(Integer row, List values): void", "Replaces a row."],
  [
    "!Table.setColumn(String column, Object values): void",
    "Replaces a column by a list or series.",
  ],
  [
    "!Table.fillColumn(String column, Object value, Integer[] rows?): void",
    "Sets a column to one value, in some rows or in all.",
  ],
  ["!Table.duplicateColumn(String column, String name): void", "Adds a copy of a column."],
  ["!Table.renameColumn(String column, String name): void", "Renames a column."],
  ["!Table.append(Table other): void", "Adds the rows of a table with the same columns."],
  ["!Table.lock(): void", "From now on, a new row drops the oldest."],
  ["!Table.unlock(): void", "Lets it grow."],
  [
    "Table.selectRange(String column, Object low, Object high): Table",
    "A new table of the rows whose value lies between two limits, both included.",
  ],
] as const;

export const MODELS = [
  ["new Model(String name): Model", "A trained model of the project."],
  ["Model.predict(Object input): Object", "The prediction for a fact, or for `this`.", "asksModel"],
  [
    "Model.score(Object input, String class): Double",
    "The score of one class, label or target.",
    "asksModel",
  ],
  [
    "Model.reasons(Object input, Integer count, String class?): List",
    "The inputs that did most for or against a class, each with its `column`, `value` and `effect`.",
    "asksModel",
  ],
  [
    "Model.because(Object input, Integer count, String class?): String",
    "The inputs that did most for the prediction or a class, in words: `age (19) and debt (900)`.",
    "asksModel",
  ],
] as const;

const WINDOW = "numbers values, Object times, Object size";
const TEST = "Double threshold, Object comparator";

export const ANALYTICS = [
  [
    `valueTHoldWindowIndices(${WINDOW}, ${TEST}): Integer[]`,
    "The rows of the windows in which every value passes.",
  ],
  [
    `meanTHoldWindowIndices(${WINDOW}, ${TEST}): Integer[]`,
    "The rows of the windows whose mean passes.",
  ],
  [`meanTHoldWindow(${WINDOW}, ${TEST}): Boolean`, "Whether the mean of any window passes."],
  [
    `meanBoundedWindow(${WINDOW}, Double upper, Object upperComparator, Double lower, Object lowerComparator): Boolean`,
    "Whether the mean of any window passes against two limits.",
  ],
  [
    `slopeTHoldWindowIndices(${WINDOW}, ${TEST}, Boolean absolute?): Integer[]`,
    "The rows of the windows whose slope passes.",
  ],
  [
    `valueMonotonicWindowIndices(${WINDOW}, Boolean allowReset, Object comparator): Integer[]`,
    "The rows of the windows that keep rising or falling.",
  ],
  [
    `transitionTHoldWindowIndices(${WINDOW}, Double threshold): Integer[]`,
    "The rows of the windows that cross a threshold.",
  ],
  [
    "testMonotonic(numbers values, Integer start, Integer end, Object comparator, Boolean allowReset?): Boolean",
    "Whether the values from start to end keep rising or falling.",
  ],
  [
    "testTHold(Double threshold, Double value, Object comparator): Boolean",
    "Whether a value passes against a threshold.",
  ],
  [`countNonContiguousTHold(numbers values, ${TEST}): Integer`, "How many values pass."],
  [
    "findContiguousInWindow(Integer[] indices, Object times, Object size): Integer[]",
    "The indices that lie in unbroken runs as long as a window.",
  ],
  [
    "linearRegression|linearRegressionToList(numbers x, numbers y): Double[]",
    "The slope and the intercept of the least-squares line.",
  ],
  [
    "linearRegression(numbers x, numbers y, Double meanX, Double meanY, Integer start?, Integer end?): Double[]",
    "The slope and the intercept of the least-squares line through given means.",
  ],
  ["SLOPE_INDEX: Integer", "Where the slope is in the result of linearRegression."],
  ["INTERCEPT_INDEX: Integer", "Where the intercept is in the result of linearRegression."],
  [
    "!recordIndices(Integer[] indices, Integer start, Integer end, Integer last): Integer",
    "Writes the new indices from start to end after position last, and returns the new last.",
  ],
  ["setValue(Object text, T fallback): T", "Text as a number or a Boolean, or else the fallback."],
  ["mean(numbers values): Double", "The mean of the known values."],
  ["getArrayCount(numbers values): Integer", "The number of values."],
  [
    "arrayContentsAsString(numbers values, Integer perLine?): String",
    "The values, separated by commas.",
  ],
  ["sortedArrayUnion(Object lists...): Integer[]", "The indices that are in any list."],
  ["sortedArrayIntersection(Object lists...): Integer[]", "The indices that are in every list."],
  ["getComparisonByName(String name): Integer", "The number of LT, LE, EQ, GE, GT or NE."],
  ["getNegativeComparator(Object comparator): Integer", "The negative of a comparator."],
  ["getOppositeComparator(Object comparator): Integer", "The opposite of a comparator."],
  ["booleanAnd(Boolean a, Boolean b): Boolean", "Whether both are true."],
] as const;
