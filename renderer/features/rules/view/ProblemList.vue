<script setup lang="ts">
import { ChevronDown, ChevronRight, CircleAlert, CircleCheck, TriangleAlert } from "@lucide/vue";
import { computed, ref, useTemplateRef, watch } from "vue";
import { countOf } from "../../../../core/base";
import { adviceOf, type Digest, type Edit, fixesOf, type Problem } from "../../../../core/rules";
import SentenceText from "../../../ui/SentenceText.vue";
import UiButton from "../../../ui/UiButton.vue";

const MOST_SHOWN = 100;
const MOST_IN_VIEW = 6;

const props = defineProps<{ digest?: Digest; error?: string; isTyping?: boolean }>();
const emit = defineEmits<{
  reveal: [problem: Problem];
  fix: [edits: Edit[], title: string];
  retry: [];
}>();

/** Names that no rule uses yet are to be expected in a new ruleset, so they alone do not open the list. */
const chosen = ref<boolean>();
const hasFaults = computed(() => props.digest?.problems.some(({ code }) => code !== "unused"));
/** Half-typed errors come and go with each key. They show at once, but nothing moves until a pause. */
const held = ref<{ isOpen: boolean; height: string }>();
const isOpen = computed(() => held.value?.isOpen ?? chosen.value ?? hasFaults.value ?? false);
const section = useTemplateRef("section");
watch(
  () => props.isTyping,
  (isTyping) => {
    const height = `${section.value?.getBoundingClientRect().height}px`;
    held.value = isTyping ? { isOpen: isOpen.value && total.value > 0, height } : undefined;
  },
);

function toggle(): void {
  chosen.value = !isOpen.value;
  held.value = undefined;
}

/** Between two keys, no more are added than can be seen. */
const shown = computed((before: Problem[] = []): Problem[] => {
  const most = props.isTyping ? Math.max(MOST_IN_VIEW, before.length) : MOST_SHOWN;
  return props.digest?.problems.slice(0, most) ?? [];
});
const total = computed(() =>
  props.digest ? props.digest.errorCount + props.digest.warningCount : 0,
);
const summary = computed(() => {
  const { errorCount = 0, warningCount = 0 } = props.digest ?? {};
  if (!hasFaults.value && total.value === props.digest?.problems.length)
    return `No errors, ${countOf(warningCount, "unused name")}`;
  return [
    errorCount > 0 && countOf(errorCount, "error"),
    warningCount > 0 && countOf(warningCount, "warning"),
  ]
    .filter(Boolean)
    .join(", ");
});
</script>

<template>
  <section
    ref="section"
    class="problems"
    aria-label="Problems"
    :aria-busy="isTyping"
    :style="{ height: held?.height }"
  >
    <div v-if="error" class="row heading" role="alert">
      <span class="grow truncate" :title="error"
        >The ruleset could not be checked. {{ error }}</span
      >
      <UiButton small quiet @click="emit('retry')">Try again</UiButton>
    </div>
    <p v-else-if="total === 0" class="row heading muted" role="status">
      <template v-if="digest"
        ><CircleCheck :size="14" class="good" aria-hidden="true" />No problems in the text</template
      >
      <template v-else>Checking…</template>
    </p>
    <template v-else>
      <button type="button" class="row heading" :aria-expanded="isOpen" @click="toggle">
        <component :is="isOpen ? ChevronDown : ChevronRight" :size="14" aria-hidden="true" />
        <span role="status">{{ summary }}</span>
        <span v-if="!isOpen" class="muted truncate">{{ shown[0]?.message }}</span>
      </button>
      <ul v-if="isOpen" class="list">
        <li v-for="(problem, index) in shown" :key="index" class="row">
          <button type="button" class="problem grow" @click="emit('reveal', problem)">
            <CircleAlert
              v-if="problem.severity === 'error'"
              :size="14"
              class="bad-text"
              aria-label="Error"
            />
            <TriangleAlert v-else :size="14" class="warning-text" aria-label="Warning" />
            <span class="muted number">Line {{ problem.place.line }}</span>
            <!-- In an error, backquotes may be what the user has to type. -->
            <span v-if="problem.severity === 'error'">
              {{ problem.message }} <span class="muted">{{ adviceOf(problem) }}</span>
            </span>
            <span v-else>
              <SentenceText :sentence="`${problem.message} `" />
              <SentenceText class="muted" :sentence="adviceOf(problem)" />
            </span>
          </button>
          <UiButton
            v-for="{ text, edits } in fixesOf(problem)"
            :key="text"
            small
            class="fix"
            @click="emit('fix', edits, text)"
            >{{ text }}</UiButton
          >
        </li>
        <li v-if="total > shown.length" class="hint more">
          {{ countOf(total - shown.length, "more problem") }} will show as these are mended.
        </li>
      </ul>
    </template>
  </section>
</template>

<style scoped>
.problems {
  display: flex;
  flex-direction: column;
  flex: none;
  border-top: 1px solid var(--border);
  font-size: var(--text-small);
}
.heading {
  flex: none;
  width: 100%;
  height: 28px;
  padding: 0 16px;
  outline-offset: -2px;
}
.heading [role="status"] {
  flex: none;
}
.list {
  max-height: 144px;
  padding-bottom: 4px;
  overflow: auto;
}
.list li {
  padding-right: 12px;
}
.list li.row:hover {
  background: var(--hover);
}
.problem {
  display: grid;
  grid-template-columns: 14px minmax(48px, max-content) 1fr;
  gap: 8px;
  padding: 5px 0 5px 16px;
  outline-offset: -2px;
  overflow-wrap: anywhere;
  text-align: left;
}
.problem svg {
  margin-top: 2px;
}
.fix {
  max-width: 40%;
}
.more {
  padding: 4px 16px;
}
.good {
  color: var(--good);
}
</style>
