import { Lexer } from "marked";
import { type ManualPage, manualPages } from "./pages";

/** A heading and what follows it. `index` counts the headings of its page. */
interface Passage {
  page: ManualPage;
  index: number;
  heading: string;
  text: string;
}

export interface Match extends Omit<Passage, "text"> {
  excerpt: string;
}

const MOST_MATCHES = 40;
const EXCERPT = { before: 24, length: 110 };

const withoutMarkup = (markdown: string): string =>
  markdown
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/```\w*|`|\*\*/g, "")
    .replace(/(-{3,}|[|\s])+/g, " ");

function passagesOf(page: ManualPage): Passage[] {
  const passages: Passage[] = [];
  for (const token of Lexer.lex(page.source)) {
    if (token.type === "heading")
      passages.push({ page, index: passages.length, heading: withoutMarkup(token.text), text: "" });
    else if (passages.length > 0) passages.at(-1)!.text += token.raw;
  }
  return passages.map((passage) => ({ ...passage, text: withoutMarkup(passage.text).trim() }));
}

let passages: Passage[] | undefined;

export const wordsOf = (query: string): string[] => query.toLowerCase().match(/\S+/g) ?? [];

/** The passages that have every word, in any order. Headings count most, then the whole phrase. */
export function searchManual(query: string): Match[] {
  const words = wordsOf(query);
  if (words.length === 0) return [];
  const phrase = words.join(" ");
  passages ??= manualPages.flatMap(passagesOf);
  return passages
    .flatMap(({ text, ...place }) => {
      const heading = place.heading.toLowerCase();
      const body = text.toLowerCase();
      const all = `${place.page.title.toLowerCase()} ${heading} ${body}`;
      if (!words.every((word) => all.includes(word))) return [];
      const score =
        10 * words.filter((word) => heading.includes(word)).length +
        Math.min(9, body.split(phrase).length - 1);
      const at = [phrase, ...words].map((each) => body.indexOf(each)).find((each) => each >= 0);
      return { score, match: { ...place, excerpt: excerptOf(text, at ?? 0) } };
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_MATCHES)
    .map(({ match }) => match);
}

function excerptOf(text: string, at: number): string {
  const start = at > EXCERPT.before ? text.lastIndexOf(" ", at - EXCERPT.before) + 1 : 0;
  return `${start > 0 ? "… " : ""}${text.slice(start, start + EXCERPT.length)}`;
}
