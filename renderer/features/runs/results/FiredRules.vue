<script setup lang="ts">
import { CircleHelp } from "@lucide/vue";
import { computed, ref } from "vue";
import type { RunReport } from "../../../../main/ipc/calls/runs";
import { formatNumber } from "../../../ui/numbers";
import UiButton from "../../../ui/UiButton.vue";

const PAGE = 50;

const props = defineProps<{ rules: RunReport["rules"]; explains: boolean }>();
const emit = defineEmits<{ jump: [line: number]; explain: [rule: string] }>();

const limit = ref(PAGE);
/** Those that fired come first, so that they show however many rules there are. */
const labelled = computed(() =>
  props.rules
    .filter(({ label }) => label !== undefined)
    .sort((a, b) => Math.sign(b.fired) - Math.sign(a.fired)),
);
const firedCount = computed(() => labelled.value.filter(({ fired }) => fired > 0).length);
</script>

<template>
  <section v-if="labelled.length > 0" aria-label="Rules fired">
    <h3 class="row">
      Rules fired
      <span class="hint number">{{ firedCount }} of {{ formatNumber(labelled.length) }}</span>
    </h3>
    <ul>
      <li v-for="{ label, line, fired } in labelled.slice(0, limit)" :key="label" class="row">
        <button
          class="row rule"
          :class="{ muted: fired === 0 }"
          :title="`Go to line ${line}`"
          @click="emit('jump', line)"
        >
          <span class="truncate grow">{{ label }}</span>
          <span class="number" :class="{ badge: fired > 0, accent: fired > 0, hint: fired === 0 }">
            {{ fired === 0 ? "did not fire" : `${formatNumber(fired)}×` }}
          </span>
        </button>
        <UiButton
          v-if="explains"
          quiet
          small
          :icon="CircleHelp"
          :label="fired > 0 ? 'Why did it fire?' : 'Why not?'"
          @click="emit('explain', label!)"
        />
      </li>
    </ul>
    <button v-if="labelled.length > limit" class="link" @click="limit *= 4">Show more</button>
  </section>
</template>

<style scoped>
h3 .hint {
  font-weight: 400;
}
ul {
  margin: 4px -8px 0;
}
li {
  gap: 0;
}
.rule {
  flex: 1;
  padding: 3px 8px;
  border-radius: var(--radius);
  text-align: left;
}
.rule:hover {
  background: var(--hover);
}
</style>
