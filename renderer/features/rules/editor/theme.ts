import { EditorView } from "@codemirror/view";

const soft = (token: string, share: number): string =>
  `color-mix(in srgb, var(--${token}) ${share}%, transparent)`;
const underline = (token: string): Record<string, string> => ({
  backgroundImage: "none",
  paddingBottom: "0",
  textDecoration: `underline wavy var(--${token})`,
  textDecorationSkipInk: "none",
  textUnderlineOffset: "3px",
});
const control = {
  height: "24px",
  margin: "2px 4px 2px 0",
  padding: "0 8px",
  border: "1px solid var(--border-strong)",
  borderRadius: "var(--radius)",
  background: "var(--background)",
  color: "var(--text)",
  fontSize: "var(--text-small)",
};

/** Built from the design tokens, so it follows the window's light and dark. */
export const editorTheme = EditorView.theme({
  "&": { height: "100%", background: "var(--background)", color: "var(--text)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": {
    fontFamily: "var(--font-mono)",
    fontSize: "12.5px",
    fontVariantLigatures: "none",
    lineHeight: "1.6",
  },
  // Lines wrap at the edge even where a wide table scrolls past it.
  ".cm-content": { minWidth: "0", padding: "10px 0", outline: "none" },
  // What wraps hangs further in than a rule does. Typing over a selection can leave an inline style.
  ".cm-line": { paddingLeft: "calc(6px + 8ch)", textIndent: "-8ch !important" },
  ".cm-line *": { textIndent: "0" },
  ".cm-cursor, .cm-dropCursor": { borderLeftColor: "var(--text)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground":
    {
      background: soft("series-1", 24),
    },
  ".cm-activeLine": { background: "none" },
  "&.cm-focused .cm-activeLine": { background: soft("text", 3.5) },
  ".cm-selectionMatch, .cm-snippetField": { background: soft("series-1", 12) },
  "&.cm-focused .cm-matchingBracket": { background: soft("series-1", 18) },
  "&.cm-focused .cm-nonmatchingBracket": { background: "var(--bad-soft)" },
  ".cm-searchMatch": { background: soft("series-2", 22) },
  ".cm-searchMatch-selected": { background: soft("series-2", 45) },

  ".cm-gutters": { border: "none", background: "var(--background)", color: "var(--text-muted)" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "40px", padding: "0 2px 0 12px" },
  ".cm-activeLineGutter": { background: "none", color: "var(--text)" },
  ".cm-foldGutter span": { padding: "0 3px", opacity: "0" },
  ".cm-gutters:hover .cm-foldGutter span": { opacity: "1" },
  ".cm-foldPlaceholder": {
    padding: "0 6px",
    border: "none",
    background: "var(--hover)",
    color: "var(--text-muted)",
  },

  ".cm-lintRange-error": underline("bad"),
  ".cm-lintRange-warning": underline("warning"),
  ".cm-lintRange-hint": { ...underline("warning"), textDecorationStyle: "dotted" },
  ".cm-tooltip": {
    maxWidth: "480px",
    border: "1px solid var(--border)",
    borderRadius: "8px",
    background: "var(--raised)",
    boxShadow: "var(--shadow)",
    color: "var(--text)",
    fontFamily: "var(--font)",
  },
  ".cm-tooltip-section:not(:first-child)": { borderTop: "1px solid var(--border)" },
  ".cm-diagnostic": { padding: "8px 10px", borderLeft: "none" },
  ".cm-diagnosticAction": { ...control, display: "block", margin: "6px 0 0" },
  ".cm-help": { padding: "8px 10px", whiteSpace: "pre-wrap", overflowWrap: "anywhere" },
  ".cm-table-row": { whiteSpace: "pre" },
  ".cm-help code": { display: "block", fontSize: "12px" },
  ".cm-help p": { marginTop: "4px", color: "var(--text-muted)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    maxHeight: "220px",
    padding: "4px",
    fontFamily: "var(--font-mono)",
    fontSize: "12px",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "3px 8px", borderRadius: "4px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": {
    background: "var(--selected)",
    color: "var(--text)",
  },
  ".cm-completionMatchedText": {
    color: "var(--accent-text)",
    fontWeight: "650",
    textDecoration: "none",
  },
  ".cm-completionDetail": { marginLeft: "12px", color: "var(--text-muted)", fontStyle: "normal" },
  ".cm-tooltip.cm-completionInfo": { padding: "6px 10px", fontSize: "var(--text-small)" },

  ".cm-panels": { zIndex: "1", background: "var(--surface)", color: "var(--text)" },
  ".cm-panels-top": { borderBottom: "1px solid var(--border)" },
  ".cm-panel.cm-search": { padding: "6px 28px 6px 12px" },
  ".cm-panel.cm-search label": { fontSize: "var(--text-small)" },
  ".cm-panel.cm-search input[type=checkbox]": { verticalAlign: "middle" },
  ".cm-panel.cm-search [name=close]": { top: "8px", right: "10px", color: "var(--text-muted)" },
  ".cm-textfield": { ...control, width: "180px" },
  ".cm-button, .cm-button:active": { ...control, textTransform: "capitalize" },
});
