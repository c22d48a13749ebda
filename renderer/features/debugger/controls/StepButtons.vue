<script setup lang="ts">
import { formatKeys } from "../../../ui/keys";
import UiButton from "../../../ui/UiButton.vue";
import { useDebugger } from "../session/context";
import { STEPPING, takeStep } from "../session/keys";

const debug = useDebugger();
const { moment } = debug;
const groups = (["backwards", "forwards"] as const).map((way) => ({
  way,
  buttons: STEPPING.filter(({ direction, icon }) => icon && direction === way),
}));
</script>

<template>
  <div
    v-for="{ way, buttons } in groups"
    :key="way"
    class="row group"
    role="group"
    :aria-label="`Move ${way}`"
  >
    <UiButton
      v-for="stepping in buttons"
      :key="stepping.title"
      :quiet="stepping.keys !== 'F5'"
      :primary="stepping.keys === 'F5'"
      :icon="stepping.icon"
      :label="`${stepping.title} (${formatKeys(stepping.keys)})`"
      :disabled="!moment"
      @click="takeStep(debug, stepping)"
    />
  </div>
</template>

<style scoped>
.group {
  gap: 2px;
}
.group + .group {
  padding-right: 8px;
  border-right: 1px solid var(--border);
}
</style>
