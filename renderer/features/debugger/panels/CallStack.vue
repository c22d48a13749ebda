<script setup lang="ts">
import { useDebugger } from "../session/context";
import ValueRow from "./ValueRow.vue";

const debug = useDebugger();
const { moment } = debug;
</script>

<template>
  <p v-if="moment?.stack.length === 0" class="debug-note">
    No block is running at this step. The blocks and rules under way show here, innermost first.
  </p>
  <ol>
    <li v-for="frame in moment?.stack" :key="frame.step">
      <button
        class="debug-row"
        :title="`Go back to step ${frame.step}, which opened it`"
        @click="debug.jump(frame.step)"
      >
        <span class="badge">{{ frame.kind }}</span>
        <span class="grow truncate">{{ frame.name }}</span>
        <span v-if="frame.place" class="hint number">line&nbsp;{{ frame.place.line }}</span>
      </button>
      <ul class="locals">
        <ValueRow v-for="(value, at) in frame.locals" :key="at" :value />
      </ul>
    </li>
  </ol>
</template>

<style scoped>
.locals {
  padding-left: 12px;
}
</style>
