// To a model, categories that differ only by case or spaces are one, unless they are kept apart.
import { notice, type Notice } from "../../base";
import { type Column, foldSpelling, mergeSimilar, quoted } from "../../data";

const MOST_SHOWN = 5;

/** The column with the commonest spelling of each category. What the column says comes first. */
export function withOneSpelling(column: Column, mergeCase = true): Column {
  if (column.type !== "text") return column;
  const { preparation, dictionary } = column;
  if (!(preparation?.mergeCase ?? mergeCase)) {
    return { ...column, preparation: { ...preparation, mergeCase: false } };
  }
  const hasVariants = new Set(dictionary.map(foldSpelling)).size < dictionary.length;
  return hasVariants ? mergeSimilar(column) : column;
}

/** Says what `withOneSpelling` made of each of the columns `before`. */
export function spellingNotices(before: Column[], after: Column[]): Notice[] {
  const merged = after.flatMap(({ name, preparation }, at) => {
    const earlier = new Set(before[at].preparation?.merges?.map(([from]) => from));
    return (preparation?.merges ?? [])
      .filter(([from]) => !earlier.has(from))
      .map(([from, to]) => `${quoted(from)} as ${quoted(to)} in ${quoted(name)}`);
  });
  if (merged.length === 0) return [];
  const more = merged.length > MOST_SHOWN ? `, and ${merged.length - MOST_SHOWN} more alike` : "";
  const remedies = [{ text: "Keep them apart.", options: { mergeCase: false } }];
  const message = `The model reads ${merged.slice(0, MOST_SHOWN).join(", ")}${more}.`;
  return [notice("spellings-merged", message, { remedies })];
}
