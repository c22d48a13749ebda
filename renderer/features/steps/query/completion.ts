// DuckDB's SQL for the editor, with the project's tables and their columns.
import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import { keywordCompletionSource, SQLDialect } from "@codemirror/lang-sql";
import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { type ColumnInfo, foldName, identifier, sqlNames } from "../../../../core/data";
import { TYPE_TITLES } from "../../data/words";
import { colouring } from "../../rules/editor/language";

export interface QueryTable {
  /** In SQL. */
  name: string;
  columns: ColumnInfo[];
}

const DUCK_DB = SQLDialect.define({
  keywords: `all and anti as asc asof between by case cast cross desc describe distinct else end
    except exclude exists false filter first following from full group having ilike in inner intersect
    interval is join last left like limit not null nulls offset on or order outer over partition pivot
    preceding qualify range recursive rename replace right rows sample select semi summarize then true
    try_cast unbounded union unpivot using values when where window with`.replace(/\s+/g, " "),
  types: "bigint boolean date decimal double integer time timestamp timestamptz varchar",
});

const FUNCTIONS =
  `abs arg_max arg_min avg ceil coalesce concat contains corr count date_diff date_part
  date_trunc dayname dense_rank floor greatest hour isodow lag lead least length list ln lower max median
  min mode month ntile nullif quantile_cont rank regexp_extract regexp_matches regexp_replace round
  row_number split_part sqrt stddev strftime string_agg strptime substring sum trim upper year`
    .split(/\s+/)
    .map((label): Completion => ({ label, detail: "function", boost: -1 }));

const unquoted = (name: string): string =>
  foldName(name.replace(/^"|"$/g, "").replaceAll('""', '"'));

const option = (name: string, detail: string, boost: number): Completion => ({
  label: name,
  apply: identifier(name),
  detail,
  boost,
});

function columnOptions({ name, columns }: QueryTable): Completion[] {
  return sqlNames(columns.map((column) => column.name)).map((each, at) =>
    option(each, `${TYPE_TITLES[columns[at].type]}, ${name}`, 2),
  );
}

/** Tables after FROM and JOIN, and elsewhere the columns of those that the query names, or of all. */
function names(tables: () => QueryTable[]): CompletionSource {
  return (context) => {
    const { state, pos, explicit } = context;
    if (/String|Comment|Number/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
    const typed = context.matchBefore(/"[\p{L}\p{N}_ ]*|[\p{L}\p{N}_]*/u)!;
    const closes = typed.text.startsWith('"') && state.sliceDoc(0, pos).split('"').length % 2 === 0;
    const from = closes ? typed.from : context.matchBefore(/[\p{L}\p{N}_]*/u)!.from;
    const before = state.sliceDoc(0, from);
    const owner = /("(?:[^"]|"")+"|\w+)\.$/.exec(before)?.[1];
    const wantsTable = /\b(from|join|pivot|unpivot|summarize|describe)\s+$/i.test(before);
    if (from === pos && !explicit && !owner && !wantsTable) return null;

    const words = (state.doc.toString().match(/"(?:[^"]|"")+"|[\p{L}\p{N}_]+/gu) ?? []).map(
      unquoted,
    );
    const named = tables().filter(({ name }) => words.includes(foldName(name)));
    const isOwner = ({ name }: QueryTable): boolean =>
      words.some(
        (word, at) =>
          word === foldName(name) &&
          [word, words[at + (words[at + 1] === "as" ? 2 : 1)]].includes(unquoted(owner!)),
      );
    const shown =
      [owner ? named.filter(isOwner) : [], named, tables()].find((each) => each.length > 0) ?? [];
    const options = wantsTable
      ? tables().map(({ name }) => option(name, "table", 3))
      : [...shown.flatMap(columnOptions), ...(owner ? [] : FUNCTIONS)];
    if (!closes) return { from, options };
    // Within quotes, which the editor has closed.
    return {
      from: from + 1,
      options: options.map((each) => ({ ...each, apply: each.label.replaceAll('"', '""') })),
    };
  };
}

export function sqlSupport(tables: () => QueryTable[]): Extension {
  const { language } = DUCK_DB;
  const sources = [names(tables), keywordCompletionSource(DUCK_DB, true)];
  return [language, colouring, sources.map((autocomplete) => language.data.of({ autocomplete }))];
}
