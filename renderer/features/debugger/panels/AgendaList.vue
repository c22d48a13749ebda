<script setup lang="ts">
import { useAtCursor, useDebugger, usePageWindow } from "../session/context";
import PageButtons from "./PageButtons.vue";

const debug = useDebugger();
const page = usePageWindow();
const { value: agenda, error } = useAtCursor("debug.agenda", () => page.value);
</script>

<template>
  <p v-if="error" class="debug-note debug-error">{{ error }}</p>
  <p v-else-if="agenda?.total === 0" class="debug-note">
    {{
      agenda.block
        ? `No rule of ${agenda.block} is waiting to fire.`
        : "No block is running, so no rule waits to fire."
    }}
  </p>
  <p v-else-if="agenda" class="debug-note">Ready to fire, in this order:</p>
  <ol>
    <li v-for="({ rule, facts, reason }, at) in agenda?.items" :key="at">
      <button class="debug-row entry" @click="debug.ask({ rule: rule.name })">
        <span class="hint number">{{ page.offset + at + 1 }}</span>
        <span class="grow">
          <b class="medium">{{ rule.name }}</b>
          {{ facts.map(({ title }) => title).join(", ") }}
          <span v-if="reason" class="hint own-line">{{ reason }}</span>
        </span>
      </button>
    </li>
  </ol>
  <PageButtons v-model="page" :total="agenda?.total ?? 0" />
  <p v-if="agenda?.cutShort" class="debug-note">
    The search was cut short, so more may be waiting.
  </p>
</template>

<style scoped>
.entry {
  gap: 8px;
  align-items: baseline;
  padding-block: 3px;
  overflow-wrap: anywhere;
}
</style>
