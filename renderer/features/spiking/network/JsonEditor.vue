<script setup lang="ts">
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { drawSelection, EditorView, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from "vue";
import { changesBetween, editing } from "../../rules/editor/basics";
import { editorTheme } from "../../rules/editor/theme";

const json = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^"(?:[^"\\]|\\.)*"/)) return stream.match(/^\s*:/, false) ? null : "string";
    if (stream.match(/^-?\d[\d.eE+-]*/)) return "number";
    stream.next();
    return null;
  },
});
const colours = HighlightStyle.define([
  { tag: tags.string, color: "var(--good)" },
  { tag: tags.number, color: "var(--accent-text)" },
]);

const text = defineModel<string>({ required: true });
const host = useTemplateRef("host");
let editor: EditorView | undefined;

onMounted(() => {
  editor = new EditorView({
    parent: host.value!,
    doc: text.value,
    extensions: [
      [json, syntaxHighlighting(colours), editorTheme, lineNumbers(), drawSelection(), editing],
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The network as JSON", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) text.value = state.doc.toString();
      }),
    ],
  });
});
watch(text, (wanted) => {
  const shown = editor?.state.doc.toString() ?? wanted;
  if (shown !== wanted) editor?.dispatch({ changes: changesBetween(shown, wanted) });
});
onBeforeUnmount(() => editor?.destroy());
</script>

<template>
  <div ref="host" />
</template>
