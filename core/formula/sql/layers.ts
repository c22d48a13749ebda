// From expressions to a chain of SELECTs. What is used twice or lies too deep becomes a column, so
// the text stays linear.
import type { Piece, SqlWriter } from "./writer";

interface Column {
  name: string;
  text: string;
  reads: Column[];
  isCell: boolean;
}

/** A piece as it stands in another. */
interface Written {
  text: string;
  /** Of a chain: its text without `CASE` and `END`. */
  branches?: string;
  isClosed: boolean;
  nesting: number;
  reads: Set<Column>;
}

/** PostgreSQL has room for 1,664 columns, and SQLite for 2,000. */
const MOST_COLUMNS = 1600;
/** Beyond this, what reads more than a few further columns gets another layer. */
const EASY_COLUMNS = 600;
const FEW_READS = 4;
/** Of the columns that one expression reads, unless a single pattern needs more. */
const MOST_READS = 200;
const LONGEST_REPEATED = 48;

export interface Layers {
  /** The list of each SELECT. The first reads the table, and each other one the one before. */
  lists: string[][];
  /** For each root, its column in the last. */
  names: string[];
}

/** `table` is the name that cells are read from. `kept` is a column that the first list lacks, and that all pass on. */
export function layersOf(
  sql: SqlWriter,
  roots: readonly Piece[],
  table: string,
  kept: string[],
): Layers {
  const { columns, results } = columnsFor(sql, roots, table);
  const layers = schedule(columns, results);
  if (layers.length > sql.dialect.most.layers)
    sql.refuse(
      `takes at most ${sql.dialect.most.layers} steps that each need the one before, and this has ${layers.length} or more`,
    );
  let width = 0;
  const lists = layers.map(({ made, passed }, at) => {
    // Naming what is passed on drops the rest. It is done seldom, or the text would be quadratic.
    const isNamed = width > 2 * passed.length + 20 || width + made.length > MOST_COLUMNS;
    width = (isNamed ? passed.length : width) + made.length;
    if (width > MOST_COLUMNS) sql.refuse("would need more than 1,600 columns at once for this");
    const carried = at === 0 ? [] : isNamed ? [...kept, ...passed.map(({ name }) => name)] : ["*"];
    const own = made.map(({ text, name }) => `${text} AS ${name}`);
    return carried.length > 0 ? [carried.join(", "), ...own] : own;
  });
  return { lists, names: results.map(({ name }) => name) };
}

function columnsFor(
  sql: SqlWriter,
  roots: readonly Piece[],
  table: string,
): { columns: Column[]; results: Column[] } {
  const uses = new Map<Piece, number>(roots.map((root) => [root, Infinity]));
  for (const piece of uses.keys()) {
    if (!("pattern" in piece)) continue;
    for (const { arg } of piece.pattern.holes)
      uses.set(piece.args[arg], (uses.get(piece.args[arg]) ?? 0) + 1);
  }
  const columns = new Map<Piece, Column>();
  const written = new Map<Piece, Written>();

  function store(piece: Piece): Written {
    const { text, reads } = written.get(piece)!;
    const column = {
      name: `v${columns.size + 1}`,
      text,
      reads: [...reads],
      isCell: "cell" in piece,
    };
    const stored = { text: column.name, isClosed: true, nesting: 0, reads: new Set([column]) };
    columns.set(piece, column);
    written.set(piece, stored);
    return stored;
  }

  function write({ pattern, args }: Extract<Piece, { args: Piece[] }>): Written {
    const own: Written = {
      text: pattern.parts[0],
      isClosed: pattern.isClosed,
      nesting: 0,
      reads: new Set(),
    };
    pattern.holes.forEach(({ arg, nesting, isOpen, isTail }, at) => {
      const depthOf = (inner: Written): number =>
        inner.nesting +
        (isTail && inner.branches ? 0 : nesting + Number(!isOpen && !inner.isClosed));
      let inner = written.get(args[arg])!;
      const isLarge = depthOf(inner) > sql.dialect.most.nesting || inner.reads.size > MOST_READS;
      if (isLarge && "pattern" in args[arg] && !columns.has(args[arg])) inner = store(args[arg]);
      own.nesting = Math.max(own.nesting, depthOf(inner));
      for (const column of inner.reads) own.reads.add(column);
      if (isTail && inner.branches) own.text = own.text.slice(0, -"ELSE ".length) + inner.branches;
      else own.text += isOpen || inner.isClosed ? inner.text : `(${inner.text})`;
      own.text += pattern.parts[at + 1];
    });
    return pattern.isChain ? { ...own, branches: own.text, text: `CASE ${own.text} END` } : own;
  }

  for (const piece of [...uses.keys()].sort((a, b) => a.id - b.id)) {
    const count = uses.get(piece)!;
    if ("pattern" in piece) {
      const own = write(piece);
      written.set(piece, own);
      const isSlight =
        piece.pattern.isCheap &&
        own.nesting <= 1 &&
        own.text.length <= LONGEST_REPEATED &&
        !/\w\(/.test(own.text);
      if (count === Infinity || (count > 1 && !isSlight)) store(piece);
    } else {
      const text = "cell" in piece ? `${table}.${piece.cell}` : piece.literal;
      written.set(piece, { text, isClosed: true, nesting: 0, reads: new Set() });
      if (count === Infinity || "cell" in piece) store(piece);
    }
  }
  return { columns: [...columns.values()], results: roots.map((root) => columns.get(root)!) };
}

/** From the last layer back, each column is made as late as it can be, so that few are held at once. */
function schedule(columns: Column[], results: Column[]): { made: Column[]; passed: Column[] }[] {
  const order = new Map(columns.map((column, at) => [column, at]));
  const readers = new Map(columns.map((column) => [column, 0]));
  const count = (made: Column[], change: number): void =>
    made.forEach(({ reads }) =>
      reads.forEach((read) => readers.set(read, readers.get(read)! + change)),
    );
  count(columns, 1);
  const held = new Set(results);
  const layers = [];
  for (;;) {
    const ready = [...held]
      .filter((column) => !column.isCell && readers.get(column) === 0)
      .sort((a, b) => order.get(b)! - order.get(a)!);
    if (ready.length === 0) break;
    const made: Column[] = [];
    const moreFor = ({ reads }: Column): Column[] => reads.filter((read) => !held.has(read));
    const make = (column: Column): void => {
      for (const read of moreFor(column)) held.add(read);
      held.delete(column);
      made.push(column);
    };
    for (const column of ready) {
      const { length } = moreFor(column);
      if (length <= FEW_READS || held.size + length <= EASY_COLUMNS) make(column);
    }
    if (made.length === 0) {
      make(ready[0]);
      for (const column of ready.slice(1)) if (moreFor(column).length === 0) make(column);
    }
    count(made, -1);
    layers.push({ made: made.reverse(), passed: [...held] });
  }
  return [{ made: columns.filter(({ isCell }) => isCell), passed: [] }, ...layers.reverse()];
}
