import { Inflate } from "fflate";
import { SaxesParser } from "saxes";
import { ReckonError } from "../../../base/errors";
import { LIMITS, pastLimit } from "../../read/limits";
import { crc32 } from "./crc32";

interface Entry {
  isDeflated: boolean;
  checksum: number;
  packedSize: number;
  size: number;
  offset: number;
}

export interface XmlVisitor {
  /** Names come without their namespace prefix. */
  open?(name: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Asked between pieces: true stops the reading. */
  hasEnough?(fraction: number): boolean;
}

/** Small, since deflate can expand a thousandfold. */
const PACKED_PIECE = 1 << 14;

export function damagedWorkbook(cause: string): ReckonError {
  return new ReckonError(`The workbook is damaged: ${cause}.`, {
    hint: "Open it in a spreadsheet and save it again, or export it as CSV.",
  });
}

/** The XML parts of a zip file. Reads the directory itself, since fflate checks no checksums. */
export class Archive {
  private readonly entries = new Map<string, Entry>();
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    try {
      this.readDirectory();
    } catch (error) {
      throw error instanceof ReckonError
        ? error
        : damagedWorkbook("its list of parts is cut short");
    }
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  /** Does nothing if there is no such part. */
  visit(path: string, visitor: XmlVisitor): void {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) return;
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    const [parser, decoder] = [new SaxesParser({ position: false }), new TextDecoder()];
    parser.on("opentag", (tag) =>
      visitor.open?.(local(tag.name), tag.attributes as Record<string, string>),
    );
    parser.on("closetag", (tag) => visitor.close?.(local(tag.name)));
    parser.on("text", (text) => visitor.text?.(text));
    parser.on("cdata", (text) => visitor.text?.(text));
    let [size, checksum] = [0, 0];
    const take = (piece: Uint8Array): void => {
      if ((size += piece.length) > entry.size)
        throw damagedWorkbook(`${path} is larger than it says`);
      checksum = crc32(piece, checksum);
      parser.write(decoder.decode(piece, { stream: true }));
    };
    try {
      const [inflate, packed] = [new Inflate(take), this.packedBytes(entry)];
      for (let at = 0; at < packed.length; at += PACKED_PIECE) {
        const piece = packed.subarray(at, at + PACKED_PIECE);
        if (entry.isDeflated) inflate.push(piece, at + PACKED_PIECE >= packed.length);
        else take(piece);
        if (visitor.hasEnough?.(at / packed.length)) return;
      }
      parser.close();
    } catch (error) {
      throw error instanceof ReckonError ? error : damagedWorkbook(`${path} cannot be read`);
    }
    if (checksum !== entry.checksum) throw damagedWorkbook(`${path} fails its checksum`);
  }

  private packedBytes({ offset, packedSize }: Entry): Uint8Array {
    const start =
      offset + 30 + this.view.getUint16(offset + 26, true) + this.view.getUint16(offset + 28, true);
    return this.bytes.subarray(start, start + packedSize);
  }

  private readDirectory(): void {
    const short = (at: number): number => this.view.getUint16(at, true);
    const long = (at: number): number => this.view.getUint32(at, true);
    const huge = (at: number): number => Number(this.view.getBigUint64(at, true));
    let end = this.bytes.length - 22;
    while (long(end) !== 0x06054b50) end--;
    let at = long(end + 16) === 0xffffffff ? huge(huge(end - 12) + 48) : long(end + 16);
    for (
      let total = 0;
      long(at) === 0x02014b50;
      at += 46 + short(at + 28) + short(at + 30) + short(at + 32)
    ) {
      const name = new TextDecoder().decode(this.bytes.subarray(at + 46, at + 46 + short(at + 28)));
      // A value that does not fit 32 bits is in the extra field numbered 1.
      let extra = at + 46 + short(at + 28);
      const extraEnd = extra + short(at + 30);
      while (extra < extraEnd && short(extra) !== 1) extra += 4 + short(extra + 2);
      const [size, packedSize, offset] = [24, 20, 42].map((field) =>
        long(at + field) === 0xffffffff ? huge((extra += 8) - 4) : long(at + field),
      );
      if ((total += size) > LIMITS.unpackedBytes) {
        throw pastLimit("unpackedBytes", "for a file once unpacked", "Export the sheet as CSV.");
      }
      const entry = {
        isDeflated: short(at + 10) === 8,
        checksum: long(at + 16),
        packedSize,
        size,
        offset,
      };
      this.entries.set(name.replaceAll("\\", "/").toLowerCase(), entry);
    }
  }
}
