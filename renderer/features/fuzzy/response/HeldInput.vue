<script setup lang="ts">
import { computed } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import type { Variable } from "../../../../core/rules/language/checked";
import { stepOf } from "../../../../core/rules/language/fuzzy/handles";
import NumberInput from "../../../ui/NumberInput.vue";
import type { Held } from "./held";

defineProps<{ variable: Variable }>();
const value = defineModel<Held>({ required: true });

/** An empty field is unknown. */
const typed = computed({
  get: () => (typeof value.value === "number" ? value.value : ""),
  set: (entered) => (value.value = entered === "" ? null : entered),
});

function setNumber({ target }: Event): void {
  const { valueAsNumber } = target as HTMLInputElement;
  value.value = Number.isNaN(valueAsNumber) ? null : valueAsNumber;
}
</script>

<template>
  <label class="row held">
    <span class="truncate name" :title="variable.name">{{ variable.name }}</span>
    <template v-if="variable.fuzzy">
      <input
        class="grow"
        type="range"
        :min="variable.fuzzy.low"
        :max="variable.fuzzy.high"
        :step="stepOf(variable.fuzzy)"
        :value="value"
        @input="setNumber"
      />
      <span class="number shown" aria-hidden="true">{{ formatNumber(Number(value), 6) }}</span>
    </template>
    <input
      v-else-if="variable.type.kind === 'boolean'"
      v-model="value"
      type="checkbox"
      role="switch"
    />
    <select v-else-if="variable.domain && variable.domain.kind !== 'continuous'" v-model="value">
      <option v-for="choice in variable.domain.values" :key="choice" :value="choice">
        {{ choice }}
      </option>
    </select>
    <input v-else-if="variable.type.kind === 'string'" v-model.lazy="value" type="text" />
    <NumberInput v-else v-model="typed" />
  </label>
</template>

<style scoped>
.held {
  min-height: var(--control-height);
}
.name {
  flex: none;
  width: 96px;
}
.shown {
  min-width: 40px;
  text-align: right;
}
</style>
