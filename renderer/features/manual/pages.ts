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

export const isWebAddress = (href: string): boolean => /^https?:/.test(href);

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
