import { SaxesParser } from "saxes";
import type { ByteSource } from "../../read/source";
import { TextSource } from "../../read/text";
import { damagedZip } from "../zip";

export interface XmlVisitor {
  /** Names come without their namespace prefix. */
  open?(name: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Asked between pieces: true stops the reading. */
  hasEnough?(fraction: number): boolean;
}

/** A path as its part is known by: from the root, in lower case, and without `.` and `..`. */
export function partName(path: string): string {
  const steps: string[] = [];
  for (const step of path.toLowerCase().replaceAll("%20", " ").split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}

/** The XML parts of a workbook. */
export class Archive {
  private readonly parts: Map<string, ByteSource>;

  constructor(files: ByteSource[]) {
    this.parts = new Map(files.map((file) => [partName(file.name), file]));
  }

  has(path: string): boolean {
    return this.parts.has(partName(path));
  }

  /** Does nothing if there is no such part. */
  async visit(path: string, visitor: XmlVisitor): Promise<void> {
    const part = this.parts.get(partName(path));
    if (!part) return;
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    const parser = new SaxesParser({ position: false });
    parser.on("opentag", (tag) =>
      visitor.open?.(local(tag.name), tag.attributes as Record<string, string>),
    );
    parser.on("closetag", (tag) => visitor.close?.(local(tag.name)));
    parser.on("text", (text) => visitor.text?.(text));
    parser.on("cdata", (text) => visitor.text?.(text));
    parser.on("error", () => {
      throw damagedZip(`${path} cannot be read`);
    });
    for await (const piece of new TextSource(part).strings()) {
      parser.write(piece);
      if (visitor.hasEnough?.(part.fractionRead())) return;
    }
    parser.close();
  }
}
