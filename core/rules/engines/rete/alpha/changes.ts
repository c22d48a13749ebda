import type { Value } from "../../../runtime/values";
import { fieldAt } from "../../patterns/plan";
import { type Entries, type Entry, EntryCell } from "./entries";

export interface Change {
  entry: Entry;
  /** Empty if the fact was only retracted. */
  fields: { field: number; before: Value }[];
}

/** The entries of a network whose facts were changed or retracted since the last observation. */
export class Changes {
  readonly list: Change[] = [];

  constructor(private readonly entries: Entries) {}

  note(entry: Entry): Change {
    const { cells } = this.entries;
    cells[entry + EntryCell.Change] ||= this.list.push({ entry, fields: [] });
    return this.list[cells[entry + EntryCell.Change] - 1];
  }

  noteField(entry: Entry, field: number, before: Value): void {
    const { fields } = this.note(entry);
    for (let at = 0; at < fields.length; at++) if (fields[at].field === field) return;
    fields.push({ field, before });
  }

  dropLast(): void {
    this.entries.cells[this.list.pop()!.entry + EntryCell.Change] = 0;
  }

  /** A field as it was at the last observation. */
  observedValue(entry: Entry, field: number): Value {
    const place = this.entries.cells[entry + EntryCell.Change];
    const change = place > 0 && this.list[place - 1].fields.find((each) => each.field === field);
    return change ? change.before : fieldAt(this.entries.factOf(entry), field);
  }
}
