// The pages of docs/, built into the app so that the manual works offline.
import { Marked } from "marked";

const README = "../../../README.md";
const DOCS = "../../../docs/";

const sources = import.meta.glob<string>(["../../../README.md", "../../../docs/*.md"], {
  eager: true,
  query: "?raw",
  import: "default",
});
const pictures = import.meta.glob<string>("../../../docs/images/*.png", {
  eager: true,
  query: "?url",
  import: "default",
});

export interface ManualPage {
  /** The file's name, which is how pages link to each other. */
  file: string;
  title: string;
  source: string;
}

const fileOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** In the order in which the README links them. */
export const manualPages: ManualPage[] = Object.entries(sources)
  .map(([path, source]) => ({
    file: fileOf(path),
    title: /^# (.*)/m.exec(source)?.[1] ?? path,
    source,
  }))
  .sort((a, b) => placeInReadme(a.file) - placeInReadme(b.file));

function placeInReadme(file: string): number {
  return sources[README].lastIndexOf(`(docs/${file})`);
}

/** The id that GitHub gives a heading, so that the same links work here. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "image") token.href = pictures[`${DOCS}images/${fileOf(token.href)}`];
  },
  renderer: {
    heading({ tokens, depth, text }) {
      const tag = `h${Math.min(depth + 1, 6)}`; // the window has the h1
      return `<${tag} data-anchor="${anchorOf(text)}">${this.parser.parseInline(tokens)}</${tag}>`;
    },
  },
});

export function renderPage({ source }: ManualPage): string {
  // Code that scrolls sideways must be within reach of the keyboard.
  return markdown.parse(source, { async: false }).replaceAll("<pre>", '<pre tabindex="0">');
}

/** Where a link leads, if it stays inside the manual. */
export function followLink(
  href: string,
  from: ManualPage,
): { page: ManualPage; anchor?: string } | undefined {
  const [path, anchor] = href.split("#");
  const page = path === "" ? from : manualPages.find(({ file }) => file === fileOf(path));
  return page && { page, anchor };
}
