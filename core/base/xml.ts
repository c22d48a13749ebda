import { SaxesParser } from "saxes";

export interface XmlElement {
  /** With its namespace prefix, if it has one. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The text that stands directly in it. */
  text: string;
  start: number;
  end: number;
}

/** The root of an XML text. A fault is thrown as `refuse` makes it, from its reason and offset. */
export function parseXml(
  source: string,
  refuse: (reason: string, offset: number) => Error,
): XmlElement {
  const parser = new SaxesParser({ position: false });
  const open: XmlElement[] = [
    { name: "", attributes: {}, children: [], text: "", start: 0, end: source.length },
  ];
  const innermost = (): XmlElement => open[open.length - 1];
  parser.on("opentag", ({ name, attributes }) => {
    const start = source.lastIndexOf("<", parser.position - 1);
    const element = { name, attributes, children: [], text: "", start, end: start } as XmlElement;
    innermost().children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => void (open.pop()!.end = parser.position));
  for (const event of ["text", "cdata"] as const)
    parser.on(event, (text) => void (innermost().text += text));
  parser.on("error", ({ message }) => {
    const read = source.slice(0, parser.position);
    const last = /[<&][^<&\n]{0,60}$/.exec(read.slice(-61))?.[0] ?? "";
    throw refuse(message.replace(/\.$/, "") + (last && ` at ${last}`), read.length - last.length);
  });
  parser.write(source).close();
  return open[0].children[0];
}
