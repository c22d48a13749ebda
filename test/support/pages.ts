/** What a reader sees of a report's markup, on one line. */
export function textOf(markup: string) {
  return markup
    .replace(/<head>.*<\/head>/s, "")
    .replace(/<\/?(span|code|a)\b[^>]*>|<\/b>(?=,)/g, "")
    .replace(/<[^>]*>/g, " ")
    .replaceAll("&nbsp;", " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)))
    .replace(/\s+/g, " ")
    .trim();
}

/** The text under one of a report's headings, if it has that heading. */
export function sectionOf(page: string, title: string) {
  const markup = page.split(`<h2>${title}</h2>`).at(1)?.split("</section>")[0];
  return markup === undefined ? undefined : textOf(markup);
}
