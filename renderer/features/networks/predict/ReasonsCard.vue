<script setup lang="ts">
import { computed, ref } from "vue";
import { countOf, formatEffect, formatNumber, showNumber, sum } from "../../../../core/base";
import type { Explanation, Reason } from "../../../../core/learning";
import SignedBar from "../../../ui/SignedBar.vue";
import ModelCard from "../model/ModelCard.vue";

const SHOWN_AT_FIRST = 8;

// `chosen` is the class, label or target that the user wants explained, if any.
const props = defineProps<{ explanation: Explanation; scoreNames: string[] }>();
const chosen = defineModel<string>();
const showsAll = ref(false);

const reasons = computed(() => props.explanation.reasons);
const shown = computed(() => reasons.value.slice(0, showsAll.value ? undefined : SHOWN_AT_FIRST));
const largest = computed(() => Math.abs(reasons.value[0].effect) || 1);
const hint = computed(() => {
  const { measure, mean } = props.explanation;
  const reached = mean + sum(reasons.value.map(({ effect }) => effect));
  return `How far each input moves ${measure}, from an average row’s ${formatNumber(mean, 3)} to ${formatNumber(reached, 3)}.`;
});

const textOf = ({ value }: Reason): string =>
  typeof value === "number" ? showNumber(value) : (value ?? "unknown");
</script>

<template>
  <ModelCard title="Reasons" :hint>
    <template v-if="scoreNames.length > 1" #controls>
      <select
        :value="explanation.score"
        aria-label="Reasons for"
        @change="chosen = ($event.target as HTMLSelectElement).value"
      >
        <option v-for="name in scoreNames" :key="name" :value="name">for {{ name }}</option>
      </select>
    </template>
    <ul>
      <li v-for="reason in shown" :key="reason.column">
        <span class="truncate" :title="`${reason.column} = ${textOf(reason)}`"
          >{{ reason.column }} <span class="muted">{{ textOf(reason) }}</span></span
        >
        <SignedBar :share="reason.effect / largest" />
        <span class="number">{{ formatEffect(reason.effect) }}</span>
      </li>
    </ul>
    <p v-if="reasons.length > SHOWN_AT_FIRST">
      <button class="link" @click="showsAll = !showsAll">
        {{ showsAll ? "Show fewer" : `Show all ${countOf(reasons.length, "input")}` }}
      </button>
    </p>
  </ModelCard>
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: minmax(0, 5fr) 3fr 60px;
  gap: 8px;
  align-items: center;
  height: 24px;
}
.number {
  text-align: right;
}
</style>
