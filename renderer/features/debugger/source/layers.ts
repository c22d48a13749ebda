// Things drawn over the editor, which keep their places through edits until they are set again.
import {
  type Extension,
  Prec,
  type Range,
  RangeSet,
  type RangeValue,
  StateEffect,
  StateField,
} from "@codemirror/state";
import { type Decoration, EditorView, gutter, GutterMarker } from "@codemirror/view";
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
