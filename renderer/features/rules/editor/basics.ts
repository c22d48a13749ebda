import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { cursorLineEnd, defaultKeymap, indentWithTab, selectLineEnd } from "@codemirror/commands";
import { bracketMatching, foldGutter, foldKeymap, indentOnInput } from "@codemirror/language";
import { diff } from "@codemirror/merge";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { type ChangeSpec, EditorSelection, EditorState, type Extension } from "@codemirror/state";
import {
  type Command,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { ruleSyntax } from "./language";
import { editorTheme } from "./theme";

/** These belong to the window: Run and Import. */
const WINDOW_KEYS = ["Mod-Enter", "Mod-i"];

export const LEAVING = "Esc, then Tab, leaves the editor";

/** What any view of a ruleset's text has. `label` is its accessible name. */
export const showingRules = (label: string): Extension => [ruleSyntax, showingCode(label)];

/** The same without a language. */
export function showingCode(label: string): Extension {
  return [
    editorTheme,
    lineNumbers(),
    EditorView.lineWrapping,
    highlightSpecialChars(),
    drawSelection(),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

/** Whoever arrives by keyboard can Tab straight on, until they press another key or click. */
const tabPassesThrough = EditorView.domEventObservers({
  focus({ relatedTarget }, view) {
    if (relatedTarget) view.setTabFocusMode(Infinity);
  },
  mouseup: (_, view) => view.setTabFocusMode(false),
});

/** To a line's first word, and from there to its very start. */
const toLineStart =
  (extend: boolean): Command =>
  (view) => {
    const { doc, selection } = view.state;
    const ranges = selection.ranges.map(({ anchor, head }) => {
      const { from, text } = doc.lineAt(head);
      const word = from + text.length - text.trimStart().length;
      const to = head === word ? from : word;
      return EditorSelection.range(extend ? anchor : to, to);
    });
    const moved = EditorSelection.create(ranges, selection.mainIndex);
    view.dispatch({ selection: moved, scrollIntoView: true, userEvent: "select" });
    return true;
  };

/** Tab indents; Escape and then Tab leaves the editor. */
export const editing: Extension = [
  tabPassesThrough,
  EditorView.contentAttributes.of({ "aria-description": LEAVING }),
  foldGutter(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSelectionMatches(),
  search({ top: true }),
  EditorState.allowMultipleSelections.of(true),
  EditorView.clickAddsSelectionRange.of((event) => event.altKey),
  keymap.of([
    // Home and End take the whole line, wherever the window's width has wrapped it.
    { key: "Home", run: toLineStart(false), shift: toLineStart(true), preventDefault: true },
    { key: "End", run: cursorLineEnd, shift: selectLineEnd, preventDefault: true },
    ...closeBracketsKeymap,
    ...defaultKeymap.filter(({ key }) => !WINDOW_KEYS.includes(key ?? "")),
    ...searchKeymap,
    ...foldKeymap,
    { key: "Tab", run: acceptCompletion },
    indentWithTab,
  ]),
];

/** Small changes that turn one text into another, so that the cursor and marks keep their places. */
export function changesBetween(before: string, after: string): ChangeSpec {
  return diff(before, after, { scanLimit: 2000, timeout: 200 }).map(
    ({ fromA, toA, fromB, toB }) => ({
      from: fromA,
      to: toA,
      insert: after.slice(fromB, toB),
    }),
  );
}
