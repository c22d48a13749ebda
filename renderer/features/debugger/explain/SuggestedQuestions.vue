<script setup lang="ts">
import { computed } from "vue";
import UiButton from "../../../ui/UiButton.vue";
import { useDebugger } from "../session/context";

const MOST_SUGGESTED = 12;

const debug = useDebugger();

/** Those that have not fired so far come first. */
const rules = computed(() => {
  const fired = debug.moment.value?.marks.fired ?? [];
  return (debug.recorded.value?.overview.rules ?? [])
    .filter(({ label }) => label !== null)
    .sort((a, b) => Math.sign(fired[a.index]) - Math.sign(fired[b.index]))
    .slice(0, MOST_SUGGESTED);
});

async function askAtEnd(rule: string): Promise<void> {
  if (!debug.moment.value?.isRowOver) await debug.finishRow();
  debug.ask({ rule });
}
</script>

<template>
  <p v-if="rules.length > 0" class="row wrap">
    <span>Why did it fire, or not?</span>
    <UiButton
      v-for="{ name } in rules"
      :key="name"
      small
      :label="`Explain ${name}`"
      @click="askAtEnd(name)"
    >
      {{ name }}
    </UiButton>
  </p>
  <p class="muted">
    Click any rule to see how it stands at this step, or a value in Variables to see where it came
    from. <kbd>F10</kbd> steps to the next rule and <kbd>Shift+F10</kbd> steps back.
  </p>
</template>
