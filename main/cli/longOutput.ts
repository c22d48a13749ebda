// Output that may be longer than a string can be, and is printed only once it is whole.
import { exactJson } from "../../core/base";
import { Spool } from "../files/spool";
import { type TableCell, TableLayout } from "./output";
import { writeNow } from "./terminal";

export class JsonList extends Spool {
  private separator = "";

  readonly push = (item: unknown): void => {
    this.write(
      this.separator + (typeof item === "string" ? JSON.stringify(item) : exactJson(item)),
    );
    this.separator = ",";
  };
}

/** Each of `lists` stands in the place of the result's field of its name. */
export function printJson(result: object, lists: Record<string, JsonList>): void {
  let before = "{";
  for (const [key, value] of Object.entries(result)) {
    const list = lists[key] as JsonList | undefined;
    writeNow("stdout", `${before}"${key}":${list ? "[" : exactJson(value)}`);
    for (const piece of list?.pieces() ?? []) writeNow("stdout", piece);
    before = list ? "]," : ",";
  }
  writeNow("stdout", "}\n");
}

/** As `formatTable`, a row at a time. */
export class LongTable {
  private readonly layout = new TableLayout();
  private readonly lines = new Spool();

  /** The first row is the header. */
  add(row: readonly TableCell[]): void {
    this.lines.write(`${this.layout.fit(row).join("\t")}\n`);
  }

  print(): void {
    const align = (line: string): string => this.layout.align(line.split("\t"));
    for (const piece of this.lines.pieces())
      writeNow(
        "stdout",
        Buffer.from(piece)
          .toString()
          .replace(/[^\n]+/g, align),
      );
  }
}
