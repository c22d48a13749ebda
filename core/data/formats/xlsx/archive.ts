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

/** The XML parts of a workbook. */
export class Archive {
  private readonly parts: Map<string, ByteSource>;

  constructor(files: ByteSource[]) {
    this.parts = new Map(files.map((file) => [file.name.toLowerCase(), file]));
  }

  has(path: string): boolean {
    return this.parts.has(path.toLowerCase());
  }

  /** Does nothing if there is no such part. */
  async visit(path: string, visitor: XmlVisitor): Promise<void> {
    const part = this.parts.get(path.toLowerCase());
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
