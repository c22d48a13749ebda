<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import type { Edit, FuzzyDefinition, Ruleset, Span } from "../../../core/rules";
import { checkRuleset, editsFor } from "../../../core/rules";
import EmptyState from "../../ui/EmptyState.vue";
import UiNotice from "../../ui/UiNotice.vue";
import ResponseView from "./response/ResponseView.vue";
import type { Reshape } from "./sets/useReshaping";
import VariableCurves from "./sets/VariableCurves.vue";

const props = defineProps<{ text: string }>();
const emit = defineEmits<{ edit: [edits: Edit[], title: string]; reveal: [span: Span] }>();

/** The last text without errors, which stays on show while the next is being typed. */
const ruleset = shallowRef<Ruleset>();
const errorLine = ref<number>();

function read(text: string): void {
  if (text === ruleset.value?.source) return void (errorLine.value = undefined);
  const checked = checkRuleset(text);
  errorLine.value = checked.problems.find(({ severity }) => severity === "error")?.place.line;
  if (errorLine.value === undefined) ruleset.value = checked.ruleset;
}
// The editor counts every line break as one character.
watch(() => props.text.replace(/\r\n?/g, "\n"), read, { immediate: true });

const variables = computed(() => {
  const { variables = [], inputs = [], outputs = [] } = ruleset.value ?? {};
  return variables.flatMap(({ index, name, fuzzy }) => {
    const role = outputs.includes(index) ? "output" : inputs.includes(index) ? "input" : undefined;
    return fuzzy ? [{ name, role, definition: fuzzy }] : [];
  });
});
const hasBlock = computed(() => ruleset.value?.blocks.some(({ engine }) => engine === "Fuzzy"));

const showsResponse = ref(true);

/** The text as it would be if the drag ended now. */
const previewed = ref<string>();

const rewritten = (edits: Edit[]): string =>
  edits.reduceRight(
    (text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to),
    ruleset.value?.source ?? "",
  );

function preview({ sets }: FuzzyDefinition, reshape?: Reshape): void {
  previewed.value = reshape && rewritten(editsFor(sets[reshape.set], reshape.numbers));
}

function commit({ sets }: FuzzyDefinition, { set, numbers }: Reshape): void {
  const edits = editsFor(sets[set], numbers);
  if (edits.length === 0 || errorLine.value !== undefined) return;
  // Read at once: the next key may come before the editor has passed its text back.
  read(rewritten(edits));
  emit("edit", edits, `Reshape ${sets[set].name}`);
}
</script>

<template>
  <div class="view">
    <UiNotice v-if="errorLine !== undefined" tone="warning" class="notice">
      Line {{ errorLine }} has an error. The curves follow the source again once it is fixed.
    </UiNotice>
    <template v-if="ruleset && variables.length > 0">
      <div class="scroll sets" :tabindex="errorLine === undefined ? -1 : 0">
        <p v-if="errorLine === undefined" class="hint">
          How true each word is, from 0 to 1. Drag to reshape.
        </p>
        <VariableCurves
          v-for="variable in variables"
          :key="variable.name"
          v-bind="variable"
          :locked="errorLine !== undefined"
          @preview="preview(variable.definition, $event)"
          @commit="commit(variable.definition, $event)"
          @reveal="emit('reveal', $event)"
        />
        <p class="hint">
          The arrow keys move a handle too: with Shift in long steps, and with Alt the whole set.
        </p>
      </div>
      <!-- Docked, so that it can be watched while any curve is dragged. -->
      <details
        v-if="hasBlock"
        class="response"
        :open="showsResponse"
        @toggle="showsResponse = ($event.target as HTMLDetailsElement).open"
      >
        <summary>Response</summary>
        <ResponseView v-if="showsResponse" :ruleset="ruleset" :text="previewed ?? ruleset.source" />
      </details>
    </template>
    <EmptyState v-else-if="errorLine === undefined" title="No fuzzy variables">
      Declare one, such as <code>Fuzzy heat = new Fuzzy(0, 40) { … }</code>, to see its curves.
    </EmptyState>
  </div>
</template>

<style scoped>
.notice {
  flex: none;
  margin: 12px 16px 0;
}
.sets {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  align-content: start;
  margin-top: 8px;
  padding: 0 16px 12px;
}
.sets[tabindex="-1"] {
  outline: none;
}
.response {
  flex: none;
  max-height: 55%;
  padding: 10px 16px;
  overflow: auto;
  border-top: 1px solid var(--border);
}
.response > summary {
  color: var(--text);
  font-weight: 600;
}
.response[open] > summary {
  margin-bottom: 2px;
}
</style>
