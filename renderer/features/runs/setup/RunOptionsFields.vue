<script setup lang="ts">
import { nextTick, reactive } from "vue";
import type { ColumnInfo } from "../../../../core/data";
import { defaultSetup, type RunSetup } from "../../../../main/ipc/runSetupSchema";
import LazyInput from "../../../ui/LazyInput.vue";
import UiField from "../../../ui/UiField.vue";

// The clock, the seed and the limit. `columns` are those of the table, in a run over one.
defineProps<{ columns?: ColumnInfo[] }>();
const setup = defineModel<RunSetup>({ required: true });

/** What was typed, until the field has seen it replaced by the number that was taken. */
const entered = reactive<{ seed?: string; maxSteps?: string }>({});

/** What is not a fit number goes back to the default. */
async function setWhole(key: "seed" | "maxSteps", text: string): Promise<void> {
  const value = text === "" ? NaN : Number(text);
  const fits = Number.isSafeInteger(value) && (key === "seed" || value > 0);
  setup.value[key] = fits ? value : defaultSetup()[key];
  entered[key] = text;
  await nextTick();
  entered[key] = undefined;
}
</script>

<template>
  <div class="fields">
    <UiField v-if="columns" label="Clock follows" hint="A column of dates or of seconds">
      <select v-model="setup.time">
        <option value="">No column</option>
        <option v-for="{ name } in columns.filter(({ type }) => type !== 'text')" :key="name">
          {{ name }}
        </option>
      </select>
    </UiField>
    <UiField label="Clock" hint="Such as 2025-01-31 09:30">
      <input
        v-model.trim="setup.now"
        placeholder="now"
        maxlength="60"
        :disabled="columns?.some(({ name }) => name === setup.time)"
      />
    </UiField>
    <UiField label="Seed" hint="Decides the random numbers">
      <LazyInput
        type="number"
        :text="entered.seed ?? String(setup.seed)"
        @commit="setWhole('seed', $event)"
      />
    </UiField>
    <UiField label="Step limit" hint="Stops a cycle that never ends">
      <LazyInput
        type="number"
        min="1"
        :text="entered.maxSteps ?? String(setup.maxSteps)"
        @commit="setWhole('maxSteps', $event)"
      />
    </UiField>
  </div>
</template>
