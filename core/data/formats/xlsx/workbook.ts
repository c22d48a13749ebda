import { ReckonError } from "../../../base";
import { type Archive, partName, type XmlVisitor } from "./archive";

/** What a cell's style says about its value. */
export interface Style {
  /** `time` is `hh:mm`, `minutes` is `mm:ss`, and `elapsed` is `[h]:mm`. */
  shows: "number" | "date" | "time" | "minutes" | "elapsed";
  /** For a format such as 00000: the width that zeros fill. */
  padding: number;
  /** The value is text on purpose: typed after an apostrophe, or in a cell of the format Text. */
  text?: "quoted" | "formatted";
}

export interface Workbook {
  sheets: { name: string; path: string; isHidden: boolean }[];
  strings: string[];
  styles: Style[];
  countsFrom1904: boolean;
  /** The saved results of its formulas may be placeholders. */
  wantsCalculating?: boolean;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main =
    (await readLinks(archive, "")).find(({ type }) => type === "officeDocument")?.path ??
    "xl/workbook.xml";
  const links = await readLinks(archive, main);
  const pathOf = (type: string): string =>
    links.find((link) => link.type === type)?.path ?? `xl/${type}.xml`;
  const workbook: Workbook = { sheets: [], strings: [], styles: [], countsFrom1904: false };
  await archive.visit(main.endsWith(".xml") ? main : "", {
    open(name, attributes) {
      if (name === "workbookPr") workbook.countsFrom1904 ||= isTrue(attributes.date1904);
      if (name === "calcPr") workbook.wantsCalculating = isTrue(attributes.fullCalcOnLoad);
      if (name !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const link = links.find((candidate) => candidate.id === id && candidate.type === "worksheet");
      const isHidden = (attributes.state ?? "visible") !== "visible";
      if (link) workbook.sheets.push({ name: attributes.name ?? "", path: link.path, isHidden });
    },
  });
  if (workbook.sheets.length === 0) {
    throw new ReckonError("This is an Office file, but not an xlsx workbook.", {
      hint: "Save the table as an Excel Workbook (.xlsx) or as CSV.",
    });
  }
  const text = new RichText();
  await archive.visit(pathOf("sharedStrings"), {
    open: (name) => text.open(name),
    text: (piece) => text.text(piece),
    close: (name) => (name === "si" ? workbook.strings.push(text.take()) : text.close(name)),
  });
  workbook.styles = await readStyles(archive, pathOf("styles"));
  return workbook;
}

/** Gathers the text of a string or a cell, without its phonetic guides. */
export class RichText implements XmlVisitor {
  private gathered = "";
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === "rPh") this.isInGuide = true;
    this.isInText = (name === "t" || name === "v") && !this.isInGuide;
  }

  text(piece: string): void {
    if (this.isInText) this.gathered += piece;
  }

  close(name: string): void {
    if (name === "rPh") this.isInGuide = false;
    this.isInText = false;
  }

  take(): string {
    const text = this.gathered;
    this.gathered = "";
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    );
  }
}

export const isTrue = (attribute: string | undefined): boolean =>
  attribute === "1" || attribute === "true";

type Link = { id?: string; type?: string; path: string };

/** The parts that `part` links to. */
async function readLinks(archive: Archive, part: string): Promise<Link[]> {
  const folder = part.slice(0, part.lastIndexOf("/") + 1);
  const links: Link[] = [];
  await archive.visit(`${folder}_rels/${part.slice(folder.length)}.rels`, {
    open(_, { Id, Type, Target = "" }) {
      const path = partName(/^[/\\]/.test(Target) ? Target : folder + Target);
      links.push({ id: Id, type: Type?.split("/").at(-1), path });
    },
  });
  return links;
}

async function readStyles(archive: Archive, path: string): Promise<Style[]> {
  const formats = new Map<number, string>();
  const styles: Style[] = [];
  let list = "";
  await archive.visit(path, {
    open(name, { numFmtId, formatCode = "", quotePrefix }) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(name)) list = name;
      const id = Number(numFmtId);
      if (name === "numFmt" && list === "numFmts") formats.set(id, formatCode);
      if (name !== "xf" || list !== "cellXfs") return;
      const format = formats.get(id) ?? builtInFormat(id);
      const padding = /^00+$/.test(format) ? format.length : 0;
      const text = isTrue(quotePrefix) ? "quoted" : format === "@" ? "formatted" : undefined;
      styles.push({ shows: shownBy(format), padding, text });
    },
  });
  return styles;
}

/** Only its sort matters. 27 to 36 and 50 to 58 are East Asian, and 71 to 81 Thai. */
function builtInFormat(id: number): string {
  const within = (low: number, high: number): boolean => id >= low && id <= high;
  if (id === 49) return "@";
  if (id === 46 || id === 79) return "[h]";
  if ([45, 47, 78, 80].includes(id)) return "mm:ss";
  // 34, 35, 55 and 56 are times in Chinese and dates in Japanese; a time's format keeps a date.
  if (within(18, 21) || within(32, 35) || within(55, 56) || within(75, 76)) return "h";
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? "d" : "";
}

/** Thai has letters of its own: ว, ด and ป for a date's parts, and ช, น and ท for a time's. */
function shownBy(format: string): Style["shows"] {
  const codes = format.replace(
    /"[^"]*"|[\\_*].|\[(?![hmsชนท]+\])[^\]]*\]|general|standard|บาท/gi,
    "",
  );
  if (/\[/.test(codes)) return "elapsed";
  if (/[dyวดป]|bb/i.test(codes)) return "date";
  if (/[hช]/i.test(codes)) return "time";
  return /s|ทท/i.test(codes) ? "minutes" : /m/i.test(codes) ? "date" : "number";
}
