import type { Range, Text } from "@codemirror/state";
import { Decoration, WidgetType } from "@codemirror/view";
import type { TestView } from "../../../../core/rules/debug/views";
import type { Span } from "../../../../core/rules/language/syntax/tree";
import type { Moment } from "../../../../main/ipc/calls/debug";
import { toneOf } from "../words";

const LONGEST_VALUES = 120;

/** Gives the place in the editor's text of a place in the recorded text. */
export type Locate = (span: Span) => Span;

class Values extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Values): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    const { text } = this;
    const textContent = text.length > LONGEST_VALUES ? `${text.slice(0, LONGEST_VALUES)}…` : text;
    return Object.assign(document.createElement("span"), {
      className: "debug-values",
      textContent,
    });
  }
}

export function markOver(
  { from, to }: Span,
  className: string,
  title?: string,
): Range<Decoration>[] {
  const attributes = title ? { title } : undefined;
  return from < to ? [Decoration.mark({ class: className, attributes }).range(from, to)] : [];
}

/** The current rule, and the part of the source that the step runs. */
export function positionMarks(
  doc: Text,
  { position }: Moment,
  locate: Locate,
): Range<Decoration>[] {
  const marks: Range<Decoration>[] = [];
  const { rule, place } = position;
  if (rule) {
    const { from, to } = locate(rule.place);
    for (let line = doc.lineAt(from).number; line <= doc.lineAt(to).number; line++)
      marks.push(Decoration.line({ class: "debug-rule" }).range(doc.line(line).from));
  }
  if (place) {
    const span = locate(place);
    marks.push(Decoration.line({ class: "debug-here" }).range(doc.lineAt(span.from).from));
    if (rule && place.from !== rule.place.from) marks.push(...markOver(span, "debug-statement"));
  }
  return marks;
}

/** Each test in the colour of its truth, with the values that it read at the end of its line. */
export function testMarks(doc: Text, tests: TestView[], locate: Locate): Range<Decoration>[] {
  const distinct = [...new Map(tests.map((test) => [`${test.from} ${test.to}`, test])).values()];
  const valuesAt = new Map<number, Set<string>>();
  const marks = distinct.flatMap((test) => {
    const span = locate(test);
    const end = doc.lineAt(span.to).to;
    const values = valuesAt.get(end) ?? new Set();
    for (const { name, text } of test.reads) valuesAt.set(end, values.add(`${name} = ${text}`));
    return markOver(span, `debug-test ${toneOf(test)}`);
  });
  const widgets = [...valuesAt].map(([end, values]) =>
    Decoration.widget({ widget: new Values([...values].join(", ")), side: 1 }).range(end),
  );
  return [...marks, ...widgets];
}
