import { Lexer, Marked } from "marked";
import { fileName } from "../../../core/base/names";

// The pages of docs/, built into the app so that the manual works offline.
const README = "../../../README.md";

const sources = import.meta.glob<string>(["../../../README.md", "../../../docs/*.md"], {
  eager: true,
  query: "?raw",
  import: "default",
});

export interface ManualPage {
  /** The file's name, which is how pages link to each other. */
  file: string;
  title: string;
  source: string;
}

/** The README, then the pages in the order of its table, then any that it does not list. */
export const manualPages: ManualPage[] = Object.entries(sources)
  .map(([path, source]) => ({
    file: fileName(path),
    title: /^# (.*)/m.exec(source)?.[1] ?? fileName(path),
    source,
  }))
  .sort((a, b) => placeInReadme(a.file) - placeInReadme(b.file));

function placeInReadme(file: string): number {
  if (file === fileName(README)) return 0;
  const row = sources[README].search(new RegExp(`^\\| \\[.*?\\]\\(docs/${file}\\)`, "m"));
  return row < 0 ? sources[README].length : row;
}

const isWebAddress = (href: string): boolean => /^https?:/.test(href);

/** Where a link leads, if it stays inside the manual. */
export function followLink(
  href: string,
  from: ManualPage,
): { page: ManualPage; anchor?: string } | undefined {
  if (isWebAddress(href)) return undefined;
  const [path, anchor] = href.split("#");
  const page = path === "" ? from : manualPages.find(({ file }) => file === fileName(path));
  return page && { page, anchor };
}

const pictures = import.meta.glob<string>("../../../docs/images/*.{png,svg,jpg}", {
  eager: true,
  query: "?url",
  import: "default",
});

/** The id that GitHub gives a heading, so that the same links work here. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** A page as HTML. Each heading has its `data-anchor`. */
export function renderPage(page: ManualPage): string {
  const markdown = new Marked({
    walkTokens(token) {
      if (token.type === "image")
        token.href = pictures[`../../../docs/images/${fileName(token.href)}`] ?? "";
    },
    renderer: {
      heading({ tokens, depth, text }) {
        const tag = `h${Math.min(depth + 1, 6)}`; // the window has the h1
        return `<${tag} data-anchor="${anchorOf(text)}">${this.parser.parseInline(tokens)}</${tag}>`;
      },
      // A link to a source file leads nowhere in the app, so only its words show.
      link({ href, tokens }) {
        return isWebAddress(href) || followLink(href, page)
          ? false
          : this.parser.parseInline(tokens);
      },
    },
  });
  // Code that scrolls sideways must be within reach of the keyboard.
  return markdown.parse(page.source, { async: false }).replaceAll("<pre>", '<pre tabindex="0">');
}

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
