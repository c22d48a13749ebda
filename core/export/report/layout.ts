// What the reports of models and of rulesets have in common.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { type Html, markup, page, type Part, table } from "../../base/html";
import { describeNotice, type Notice } from "../../base/notices";
import { countOf } from "../../base/words";
import { CHART_STYLE } from "./svgChart";

export interface Section {
  title: string;
  /** How to read it. */
  hint?: string;
  content: Part;
}

/** A figure at the top of a report. */
export interface Headline {
  value: string;
  label: string;
  note?: string;
  tone?: "good" | "warning" | "bad";
}

interface Report {
  title: string;
  introduction: Part;
  headlines: Headline[];
  sections: (Section | false | undefined)[];
  style?: string;
}

const MOST_ROWS = 200;

const STYLE = `
.headlines { display: flex; flex-wrap: wrap; gap: .6rem; margin: 1.2rem 0; }
.headlines div { flex: 0 1 9.3rem; padding: .6rem .9rem; border: 1px solid var(--line); border-radius: 8px; }
.headlines small { display: block; line-height: 1.35; }
.headlines b { display: block; font-size: 1.3rem; font-variant-numeric: tabular-nums; }
nav a { display: inline-block; margin-right: 1.1em; font-size: .87em; } @media print { nav { display: none; } }
.good { color: var(--good); } .warning { color: var(--warning); } .bad { color: var(--bad); }
section { overflow-x: auto; }
`;

export function reportPage({
  title,
  introduction,
  headlines,
  style = "",
  ...rest
}: Report): string {
  const sections = rest.sections.filter((section) => !!section);
  const tiles = headlines.map(
    ({ value, label, note, tone }) =>
      markup`<div><b class="${tone}">${value}</b><small>${label}</small><small>${note}</small></div>`,
  );
  const links = sections.map(({ title }, at) => markup`<a href="#part-${at}">${title}</a>`);
  const parts = sections.map(
    ({ title, hint, content }, at) =>
      markup`<section id="part-${at}"><h2>${title}</h2>${hintOf(hint)}${content}</section>\n`,
  );
  const body = markup`${introduction}<div class="headlines">${tiles}</div><nav>${links}</nav>\n${parts}`;
  return page(title, body, STYLE + CHART_STYLE + style);
}

const hintOf = (hint?: string): Part => hint !== undefined && markup`<p><small>${hint}</small></p>`;

export function subsection({ title, hint, content }: Section): Html {
  return markup`<h3>${title}</h3>${hintOf(hint)}${content}\n`;
}

/** A table of the first rows, which says how many it leaves out. Without rows it is nothing. */
export function shortTable<Item>(
  header: string[],
  items: readonly Item[],
  cellsOf: (item: Item) => Part[],
): Part {
  const more = items.length - MOST_ROWS;
  return [
    items.length > 0 && table(header, items.slice(0, MOST_ROWS).map(cellsOf)),
    more > 0 && hintOf(`And ${countOf(more, "more row")}.`),
  ];
}

/** Without the remedies that are options, which a reader of the page cannot set. */
export function warningList(notices: readonly Notice[]): Part {
  const items = notices.map((each) => {
    const remedies = each.remedies.filter(({ options }) => !options);
    return markup`<li>${describeNotice({ ...each, remedies })}</li>`;
  });
  return items.length > 0 && markup`<ul class="warning">${items}</ul>`;
}

export const code = (text: Part): Html => markup`<code>${text}</code>`;

/** What `sha256sum` gives for a file that holds `text`. */
export const fingerprint = (text: string): Html => code(bytesToHex(sha256(utf8ToBytes(text))));
