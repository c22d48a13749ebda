<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import type { FuzzyDefinition, Ruleset } from "../../../core/rules/language/checked";
import { editsFor } from "../../../core/rules/language/fuzzy/handles";
import type { Edit } from "../../../core/rules/language/problem";
import { checkRuleset } from "../../../core/rules/language/read";
import type { Span } from "../../../core/rules/language/syntax/tree";
import EmptyState from "../../ui/EmptyState.vue";
import UiNotice from "../../ui/UiNotice.vue";
import ResponseView from "./response/ResponseView.vue";
import type { Reshape } from "./sets/useReshaping";
import VariableCurves from "./sets/VariableCurves.vue";

const props = defineProps<{ text: string }>();
const emit = defineEmits<{ edit: [edits: Edit[]]; reveal: [span: Span] }>();

/** The last text without errors, which stays on show while the next is being typed. */
const ruleset = shallowRef<Ruleset>();
const errorLine = ref<number>();

function read(text: string): void {
  if (text === ruleset.value?.source) return void (errorLine.value = undefined);
  const checked = checkRuleset(text);
  errorLine.value = checked.problems.find(({ severity }) => severity === "error")?.line;
  if (errorLine.value === undefined) ruleset.value = checked.ruleset;
}
watch(() => props.text, read, { immediate: true });

const variables = computed(() => {
  const { variables = [], inputs = [], outputs = [] } = ruleset.value ?? {};
  return variables.flatMap(({ index, name, fuzzy }) => {
    const role = outputs.includes(index) ? "output" : inputs.includes(index) ? "input" : undefined;
    return fuzzy ? [{ name, role, definition: fuzzy }] : [];
  });
});
const hasBlock = computed(() => ruleset.value?.blocks.some(({ engine }) => engine === "Fuzzy"));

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
  emit("edit", edits);
}
</script>

<template>
  <div class="scroll panel">
    <UiNotice v-if="errorLine !== undefined" tone="warning" class="notice">
      Line {{ errorLine }} has an error. The curves follow the source again once it is fixed.
    </UiNotice>
    <div v-if="ruleset && variables.length > 0" class="columns">
      <div class="stack sets">
        <header>
          <h2>Sets</h2>
          <p class="hint">
            How true each word is, from 0 to 1. Drag a handle or a curve to rewrite the source, or
            use the arrow keys: Shift for long steps, Alt for the whole set.
          </p>
        </header>
        <VariableCurves
          v-for="variable in variables"
          :key="variable.name"
          v-bind="variable"
          :locked="errorLine !== undefined"
          @preview="preview(variable.definition, $event)"
          @commit="commit(variable.definition, $event)"
          @reveal="emit('reveal', $event)"
        />
      </div>
      <ResponseView v-if="hasBlock" class="response" :ruleset="ruleset" :text="previewed ?? ruleset.source" />
    </div>
    <EmptyState v-else-if="errorLine === undefined" title="No fuzzy variables">
      Declare one, such as <code>Fuzzy heat = new Fuzzy(0, 40) { … }</code>, to see its curves.
    </EmptyState>
  </div>
</template>

<style scoped>
.panel {
  height: 100%;
  container-type: inline-size;
}
.notice {
  margin: 12px 16px 0;
}
.columns {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}
.sets,
.response {
  padding: 14px 16px;
}
.response {
  border-top: 1px solid var(--border);
}
h2 {
  font-size: var(--text-size);
}
@container (width > 720px) {
  .columns {
    grid-template-columns: repeat(2, minmax(0, 1fr));
    align-items: start;
  }
  .response {
    position: sticky;
    top: 0;
    border-top: 0;
  }
}
</style>
