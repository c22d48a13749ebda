import { splitAtCode } from "./codeSpans";

/** Markup, as opposed to text that has yet to be escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Part = Html | string | number | false | undefined | Part[];

function render(part: Part): string {
  if (Array.isArray(part)) return part.map(render).join("");
  if (part instanceof Html) return part.markup;
  return part === false || part === undefined
    ? ""
    : String(part).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template whose parts are escaped, unless they are `Html`. */
export function markup(pieces: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(pieces.map((piece, at) => piece + render(parts[at])).join(""));
}

const STYLE = new Html(`
:root {
  color-scheme: light dark; --line: #8884; --panel: #8881; --soft: #5b6070; --accent: #404bc0; --good: #15703f;
  --warning: #a05200; --bad: #b3261e; --teal: #0b756c; --pink: #b02d73; --purple: #7a3db8;
  background: #fff; color: #1c1e26;
}
@media screen and (prefers-color-scheme: dark) { :root {
  --soft: #a2a6b4; --accent: #a5adff; --good: #62cf92; --warning: #e8b85c; --bad: #ff8f87; --teal: #3fcfbe;
  --pink: #f083bb; --purple: #c39af0; background: #17181c; color: #e6e7ec;
} }
@media print { :root { color-scheme: light; } body { margin: 0 auto; font-size: 13px; } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.15rem; margin: 2.2rem 0 .4rem; } h3 { font-size: 1rem; margin: 1.4rem 0 .3rem; }
h2, h3 { break-after: avoid; } tr { break-inside: avoid; } p { margin: .4rem 0; } a { color: var(--accent); }
code, pre { font: .87em/1.5 ui-monospace, monospace; overflow-wrap: anywhere; white-space: pre-wrap; }
table { border-collapse: collapse; margin: .5rem 0; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: baseline; padding: .25rem 1.2rem .25rem 0; border-bottom: 1px solid var(--line); }
th { font-size: .87em; color: var(--soft); } small { color: var(--soft); }
`);

/** A sentence whose backquoted parts are source text. */
export function withCode(sentence: string): Part[] {
  return splitAtCode(sentence).map((part, at) =>
    at % 2 === 1 ? markup`<code>${part}</code>` : part,
  );
}

export function table(header: string[], rows: Part[][]): Html {
  const head =
    header.length > 0 &&
    markup`<thead><tr>${header.map((title) => markup`<th>${title}</th>`)}</tr></thead>`;
  return markup`<table>${head}${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</table>`;
}

/** One page that needs no other file and runs no script. `style` is trusted, and adds to the usual. */
export function page(title: string, body: Part, style = ""): string {
  return render(markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}${new Html(style)}</style></head>
<body><main><h1>${title}</h1>
${body}
</main></body></html>
`);
}
