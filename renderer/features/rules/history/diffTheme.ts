import { EditorView } from "@codemirror/view";

const tint = (token: string): string => `color-mix(in srgb, var(--${token}) 16%, transparent)`;

export const diffTheme = EditorView.theme({
  "&.cm-merge-a .cm-changedLine": { background: "var(--warning-soft)" },
  "&.cm-merge-a .cm-changedText": { background: tint("warning"), color: "var(--text)" },
  "&.cm-merge-b .cm-changedLine": { background: "var(--good-soft)" },
  "&.cm-merge-b .cm-changedText": { background: tint("good"), color: "var(--text)" },
  ".cm-deletedChunk": { background: "var(--bad-soft)" },
  "&.cm-merge-b .cm-deletedText, .cm-deletedChunk .cm-deletedText": {
    background: tint("bad"),
    color: "var(--text)",
  },
  "& .cm-lineNumbers .cm-gutterElement": { paddingRight: "12px" },
  ".cm-collapsedLines": {
    background: "var(--surface)",
    color: "var(--text-muted)",
    fontFamily: "var(--font)",
  },
  ".cm-collapsedLines::before, .cm-collapsedLines::after": { content: "none" },
});
