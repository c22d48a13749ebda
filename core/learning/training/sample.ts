import { countTo, notice, type Notice, Random } from "../../base";
import { codeIn, type Column, type DataSet, selectRows, type Table } from "../../data";
import { countsRows } from "../dataset/inputColumns";
import { USUAL_HOLDOUT } from "./heldRows";
import type { PlanRequest } from "./plan";
import { checkSettings } from "./settings";

const SAMPLED_CELLS = 10_000_000;
const LEAST_SAMPLED_ROWS = 1000;

/** The rows of a file that its sample lacks. */
export interface Rest {
  rowCount: number;
  blocks(): AsyncIterable<Table>;
}

/**
 * Divides a file that may be larger than memory into a random sample, on which the preprocessing
 * is fitted and the model judged, and the rest, which training reads again in every epoch.
 */
export async function sampleForTraining(
  dataSet: DataSet,
  { settings, test }: Pick<PlanRequest, "settings" | "test">,
  cells = SAMPLED_CELLS,
): Promise<{ table: Table; rest?: Rest; notices: Notice[] }> {
  checkSettings(settings);
  const { seed = 1, split, use = [], holdout = test ? 0 : USUAL_HOLDOUT } = settings;
  const { rowCount, columns } = dataSet;
  const share = Math.max(LEAST_SAMPLED_ROWS, cells / columns.length) / rowCount;
  // An ordered holdout is fair only if nothing as late as it is trained on.
  const end = split === "ordered" ? (1 - holdout) * rowCount : rowCount;

  async function* parts(): AsyncGenerator<{
    block: Table;
    sampled: Int32Array;
    others: Int32Array;
  }> {
    const random = new Random(seed);
    let first = 0;
    for await (const block of dataSet.blocks()) {
      const rows = countTo(block.rowCount);
      const marks = rows.map(() => Number(random.next() < share));
      const others = rows.filter((row) => marks[row] === 0 && first + row < end);
      yield { block, sampled: rows.filter((row) => marks[row] === 1), others };
      first += block.rowCount;
    }
  }

  const pieces: Table[] = [];
  let counters: string[] = []; // a sample no longer shows that they count
  let restCount = 0;
  for await (const { block, sampled, others } of parts()) {
    if (pieces.length === 0) counters = block.columns.filter(countsRows).map(({ name }) => name);
    pieces.push(withOwnWords(selectRows(block, sampled)));
    restCount += others.length;
  }
  const whole = stack(pieces);
  async function* blocks(): AsyncGenerator<Table> {
    for await (const { block, others } of parts()) yield selectRows(block, others);
  }
  if (restCount === 0) return { table: whole, notices: [] };
  const marked = whole.columns.map((column): Column =>
    counters.includes(column.name) ? { ...column, role: "ignore" } : column,
  );
  return {
    table: { ...whole, columns: marked },
    rest: { rowCount: restCount, blocks },
    notices: counters
      .filter((name) => !use.includes(name))
      .map((name) =>
        notice("row-counter", `"${name}" counts the rows, and is no input.`, {
          remedies: [{ text: "You can choose to keep it.", options: { use: [name] } }],
        }),
      ),
  };
}

/** Lets go of the words of a block's other rows. */
const withOwnWords = (table: Table): Table => stack([table]);

/** One table from several with the same columns, with only the words that occur. */
function stack(tables: readonly Table[]): Table {
  const rowCount = tables.reduce((sum, table) => sum + table.rowCount, 0);
  const columns = (tables.at(0)?.columns ?? []).map((first, index): Column => {
    const numbers = new Float64Array(rowCount);
    const words = new Map<string, number>();
    let row = 0;
    for (const column of tables.map((table) => table.columns[index])) {
      if (column.type !== "text") for (const value of column.values) numbers[row++] = value;
      else
        for (const code of column.codes)
          numbers[row++] = code < 0 ? -1 : codeIn(words, column.dictionary[code]);
    }
    if (first.type !== "text") return { ...first, values: numbers };
    return { ...first, codes: Int32Array.from(numbers), dictionary: [...words.keys()] };
  });
  return { rowCount, columns, relation: tables.at(0)?.relation };
}
