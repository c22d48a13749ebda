import { readdirSync } from "node:fs";
import { Lexer, marked } from "marked";
import { expect, test } from "vitest";
import {
  followLink,
  manualPages,
  renderPage,
  searchManual,
} from "../../../../renderer/features/manual/pages";

test("the manual starts with the README and has every page of docs/", () => {
  const files = manualPages.map(({ file }) => file);
  expect(files.slice(0, 2)).toEqual(["README.md", "install.md"]);
  expect(files.slice(1).sort()).toEqual(readdirSync("docs").filter((name) => name.endsWith(".md")));
});

test.each(manualPages)("every link and picture of $file leads somewhere", (page) => {
  const broken: string[] = [];
  void marked.walkTokens(Lexer.lex(page.source), (token) => {
    if (token.type !== "link" || !/^([\w/.-]+\.md)?(#|$)/.test(token.href)) return;
    const target = followLink(token.href, page);
    const heading = `data-anchor="${target?.anchor}"`;
    if (!target || (target.anchor && !renderPage(target.page).includes(heading)))
      broken.push(token.href);
  });
  expect(broken).toEqual([]);
  expect(renderPage(page)).not.toContain('src=""');
});

test("a link to a source file shows as its words, and one to the web stays a link", () => {
  const source =
    "[the engine](../core/engine.ts), [data](data.md), [site](https://example.org/data.md)";
  const page = { file: "new.md", title: "New", source };
  expect(renderPage(page).match(/(?<=href=")[^"]*/g)).toEqual([
    "data.md",
    "https://example.org/data.md",
  ]);
  expect(renderPage(page)).toContain("<p>the engine, ");
  expect(followLink("https://example.org/data.md", page)).toBeUndefined();
});

test("search finds passages by words in any order and case, headings first", () => {
  expect(searchManual("TIME  patterns")[0]).toMatchObject({
    heading: "Patterns over time",
    page: { file: "exploring.md" },
  });
  expect(searchManual("Pearson's coefficient")[0].excerpt).toContain("Pearson's coefficient for");
  expect(searchManual("time xylophone")).toEqual([]);
  expect(searchManual("  ")).toEqual([]);
});
