import { formatDate } from "../../../data";
import { printNumber } from "../../language/print/expressions";
import { textCell } from "../../language/tables/cells";
import { after, before, KNOWN, type Ranges, without } from "./ranges";
import type { Subject, Subjects } from "./subjects";

/** The cell of a decision table that takes just these known values, or without them anything. */
export function cellFor(subject: Subject, ranges: Ranges | undefined, subjects: Subjects): string {
  if (!ranges) return "-";
  const others = without(subject.values, ranges, subject.whole);
  if (others.length === 0) return "not null";
  if (subject.kind === "boolean") return String(ranges[0] === 1);
  if (subject.kind === "string") {
    const listed = (some: Ranges): string => subjects.textsIn(some).map(textCell).join(", ");
    return ranges.at(-1) === KNOWN[1] ? `not ${listed(others)}` : listed(ranges);
  }
  const print = subject.isDate ? formatDate : printNumber;
  /** A bound that lies just past a round value is that value, left out. */
  const bound = (value: number, beyond: number): [text: string, isOpen: boolean] => {
    const isOpen = !subject.whole && String(beyond).length < String(value).length;
    return [print(isOpen ? beyond : value), isOpen];
  };
  const tests: string[] = [];
  for (let at = 0; at < ranges.length; at += 2) {
    const [low, high] = [ranges[at], ranges[at + 1]];
    if (low === high) tests.push(print(low));
    else if (low === KNOWN[0]) {
      const [text, isOpen] = bound(high, after(high, false));
      tests.push(`${isOpen ? "<" : "<="} ${text}`);
    } else {
      const [from, startsOpen] = bound(low, before(low, false));
      const [to, endsOpen] = high === KNOWN[1] ? [] : bound(high, after(high, false));
      const range = `${startsOpen ? "(" : "["}${from}..${to}${endsOpen ? ")" : "]"}`;
      tests.push(to === undefined ? `${startsOpen ? ">" : ">="} ${from}` : range);
    }
  }
  return tests.join(", ");
}
