type Attributes = Record<string, string | number | false | undefined>;

const escaped = (text: string): string =>
  text
    .replace(/[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[<>&]/g, (sign) => ({ "<": "&lt;", ">": "&gt;" })[sign] ?? "&amp;");

/** An element's lines. Text is given as a string, and children as lines. */
export function tag(
  name: string,
  attributes: Attributes,
  content: string | string[] = [],
): string[] {
  const spelt = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined || value === false
      ? []
      : ` ${key}="${escaped(String(value)).replaceAll('"', "&quot;")}"`,
  );
  const start = `<${name}${spelt.join("")}`;
  if (typeof content === "string") return [`${start}>${escaped(content)}</${name}>`];
  if (content.length === 0) return [`${start}/>`];
  if (content.length === 1) return [`${start}>${content[0]}</${name}>`];
  return [`${start}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}
