<script setup lang="ts">
import { useTemplateRef, watch } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import { useAtCursor, useDebugger } from "../session/context";

const AROUND = { before: 60, after: 60 };

const debug = useDebugger();
const { moment } = debug;
const list = useTemplateRef("list");
const { value: steps, error } = useAtCursor("debug.steps", () => AROUND);

watch(
  steps,
  () => list.value?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" }),
  { flush: "post" },
);
</script>

<template>
  <p v-if="error" class="debug-note debug-error">{{ error }}</p>
  <ol v-if="moment" ref="list">
    <li v-for="{ step, text, depth, kind } in steps" :key="step">
      <button
        class="debug-row"
        :class="{
          'debug-current': step === moment.position.step,
          muted: step > moment.position.step,
        }"
        :aria-current="step === moment.position.step ? 'step' : undefined"
        :title="text"
        @click="debug.jump(step)"
      >
        <span class="hint number step">{{ formatNumber(step) }}</span>
        <span
          class="truncate"
          :class="{ medium: kind === 'fire' }"
          :style="{ paddingLeft: `${8 * Math.min(depth, 8)}px` }"
          >{{ text }}</span
        >
      </button>
    </li>
  </ol>
</template>

<style scoped>
button {
  scroll-margin: 24px;
}
.step {
  flex: none;
  min-width: 2ch;
  text-align: right;
}
</style>
