import { parseXml, ReckonError } from "../../base";
import type { Table } from "../../data";

/** The labels of a Mulan XML file, nested ones included. */
export function labelsInXml(text: string, file?: string): string[] {
  const refuse = (cause: string): Error =>
    new ReckonError(`The file of labels is not sound XML: ${cause}.`, { file });
  const pending = [parseXml(text, refuse)];
  const labels: string[] = [];
  for (let element; (element = pending.pop());) {
    const { name } = element.attributes;
    if (/(^|:)label$/.test(element.name) && name !== undefined) labels.push(name);
    for (const child of element.children.toReversed()) pending.push(child);
  }
  if (labels.length > 0) return labels;
  throw new ReckonError("The file names no labels.", {
    file,
    hint: 'Each label is an element such as <label name="urgent"/>.',
  });
}

/** MEKA's `-C n` in a relation's name: the first n columns, or the last if n is negative. */
export function labelsInRelation({ relation = "", columns }: Table): string[] | undefined {
  const count = Number(/(?:^|[\s:])-C\s+(-?\d+)/.exec(relation)?.[1] ?? 0);
  if (count === 0) return undefined;
  if (Math.abs(count) >= columns.length) {
    throw new ReckonError(`The relation's "-C ${count}" leaves no input columns.`, {
      remedies: [{ text: "Name the labels yourself.", options: { labels: null } }],
    });
  }
  return (count > 0 ? columns.slice(0, count) : columns.slice(count)).map(({ name }) => name);
}
