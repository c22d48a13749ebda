<script setup lang="ts">
import { computed } from "vue";
import UiButton from "../../../ui/UiButton.vue";
import { useDebugger } from "../session/context";

const MOST_SUGGESTED = 12;

const debug = useDebugger();
const unfired = computed(() => {
  const fired = debug.moment.value?.marks.fired ?? [];
  const rules = debug.recorded.value?.overview.rules ?? [];
  return rules
    .filter(({ label, index }) => label !== null && !fired[index])
    .slice(0, MOST_SUGGESTED);
});
</script>

<template>
  <p class="muted">
    Click a rule to see why it did or did not fire, or a value in Variables to see where it came
    from.
    <kbd>F10</kbd> steps to the next rule and <kbd>Shift+F10</kbd> steps back.
  </p>
  <p v-if="unfired.length > 0" class="row wrap">
    <span class="hint">Not fired so far</span>
    <UiButton
      v-for="{ name } in unfired"
      :key="name"
      small
      :label="`Why not ${name}?`"
      @click="debug.ask({ rule: name })"
      >{{ name }}</UiButton
    >
  </p>
</template>
