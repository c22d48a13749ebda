<script setup lang="ts">
import { computed } from "vue";
import { exactJson } from "../../../core/base";
import type { Json } from "../../../core/rules";
import type { Finding } from "../../../core/usecases";
import SentenceText from "../../ui/SentenceText.vue";
import { showValue } from "../runs/results/showValue";
import ExampleInputs from "./ExampleInputs.vue";

const props = defineProps<{ finding: Finding }>();

const verdict = computed(() => {
  const { found, proven } = props.finding;
  if (found) return { title: "found", tone: "good", meaning: "A real run has confirmed it." };
  return proven
    ? {
        title: "proved impossible",
        tone: "bad",
        meaning: "No values do it, unknown ones included.",
      }
    : {
        title: "not found",
        tone: "warning",
        meaning: "The search ended without a proof either way.",
      };
});

/** A value at a boundary needs all its digits. */
const exactly = (value: Json): string =>
  typeof value === "number" ? exactJson(value) : showValue(value);
</script>

<template>
  <div class="stack dense breaks">
    <p>
      <span class="badge" :class="verdict.tone" :title="verdict.meaning">{{ verdict.title }}</span>
      {{ " " }}
      <SentenceText :sentence="finding.summary" />
    </p>
    <ul v-if="finding.changes?.length" class="changes number" aria-label="Changes">
      <li v-for="{ name, from, to, beyond } in finding.changes" :key="name">
        <span class="muted">{{ name }}</span>
        {{ " " }}
        <span
          >{{ exactly(from) }} → <b>{{ exactly(to) }}</b> {{ beyond }}</span
        >
      </li>
    </ul>
    <ExampleInputs
      v-if="finding.found"
      :inputs="finding.changes ? null : finding.inputs"
      :outputs="finding.outputs"
    />
  </div>
</template>

<style scoped>
.badge {
  margin-right: 4px;
}
.changes {
  display: grid;
  grid-template-columns: fit-content(50%) 1fr;
  gap: 2px 12px;
}
.changes li {
  display: grid;
  grid-column: 1 / -1;
  grid-template-columns: subgrid;
}
</style>
