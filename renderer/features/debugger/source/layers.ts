// Things drawn over the editor, which keep their places through edits until they are set again.
import {
  type Extension,
  Prec,
  type Range,
  RangeSet,
  type RangeValue,
  StateEffect,
  StateField,
  type Text,
} from "@codemirror/state";
import {
  Decoration,
  EditorView,
  gutter,
  GutterMarker,
  hoverTooltip,
  WidgetType,
} from "@codemirror/view";
import { splitAtCode } from "../../../../core/base/codeSpans";
import type { TestView } from "../../../../core/rules/debug/views";
import type { Span } from "../../../../core/rules/language/syntax/tree";
import type { Moment } from "../../../../main/ipc/calls/debug";
import { toneOf } from "../words";

import "./source.css";

interface Layer<Value extends RangeValue> {
  extension: Extension;
  show(view: EditorView, ranges: Range<Value>[]): void;
}

function layer<Value extends RangeValue>(
  draw: (field: StateField<RangeSet<Value>>) => Extension,
): Layer<Value> {
  const replace = StateEffect.define<RangeSet<Value>>();
  const field = StateField.define<RangeSet<Value>>({
    create: () => RangeSet.empty as RangeSet<Value>,
    update: (ranges, { effects, changes }) =>
      effects.find((effect) => effect.is(replace))?.value ?? ranges.map(changes),
  });
  return {
    extension: [field, draw(field)],
    show: (view, ranges) => view.dispatch({ effects: replace.of(RangeSet.of(ranges, true)) }),
  };
}

export const decorationLayer = (): Layer<Decoration> =>
  layer((field) => EditorView.decorations.from(field));

/** Its marks may stand anywhere in their lines. With `onClick`, it comes before the line numbers. */
export function gutterLayer(
  name: string,
  onClick?: (lineStart: number, event: MouseEvent) => void,
): Layer<GutterMarker> {
  return layer((field) => {
    const column = gutter({
      class: name,
      renderEmptyElements: onClick !== undefined,
      lineMarker(view, { from, to }) {
        const { value, from: at } = view.state.field(field).iter(from);
        return value && at <= to ? value : null;
      },
      lineMarkerChange: ({ state, startState }) => state.field(field) !== startState.field(field),
      domEventHandlers: onClick && {
        mousedown: (_, line, event) => (onClick(line.from, event as MouseEvent), true),
      },
    });
    return onClick ? column : Prec.low(column);
  });
}

export class Badge extends GutterMarker {
  constructor(
    private readonly className: string,
    private readonly title: string,
    private readonly text = "",
  ) {
    super();
  }

  override eq(other: Badge): boolean {
    return (
      other.className === this.className && other.title === this.title && other.text === this.text
    );
  }

  override toDOM(): Node {
    const { className, title, text } = this;
    return Object.assign(document.createElement("span"), { className, title, textContent: text });
  }
}

const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

export function firedBadge(count: number, title: string): Badge {
  return new Badge(
    count > 0 ? "debug-fired" : "debug-fired never",
    title,
    `${compact.format(count)}×`,
  );
}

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

/** Shows a sentence, whose source text is in backquotes, where the pointer rests. */
export function sentenceHover(
  sentenceAt: (offset: number) => Promise<string | undefined>,
): Extension {
  return hoverTooltip(async (view, pos) => {
    const sentence = await sentenceAt(pos).catch(() => undefined);
    if (sentence === undefined || !view.dom.matches(":hover")) return null;
    const dom = Object.assign(document.createElement("p"), { className: "debug-sentence" });
    const parts = splitAtCode(sentence).map((textContent, at) =>
      Object.assign(document.createElement(at % 2 ? "code" : "span"), { textContent }),
    );
    dom.append(...parts);
    return { pos, create: () => ({ dom }) };
  });
}
