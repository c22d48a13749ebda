import { Marked } from "marked";
import { fileName } from "../../../core/base/names";
import { followLink, isWebAddress, type ManualPage } from "./pages";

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
