<script setup lang="ts">
import type { BacktestView } from "../../../main/ipc/calls/backtest";
import { openDialog } from "../../ui/dialogs";
import UiButton from "../../ui/UiButton.vue";
import CostsDialog from "./CostsDialog.vue";
import { type BacktestForm, useBacktestForm } from "./form";

// What is asked of a backtest that has run. A change here needs no further run.
const props = defineProps<{
  ruleset: number;
  view?: BacktestView;
  outputs: string[];
  columns: string[];
  disabled: boolean;
}>();

const { state: form } = useBacktestForm(props.ruleset);
const valueOf = (event: Event): string => (event.target as HTMLSelectElement).value;
const choose = (choices: Partial<BacktestForm>): unknown => Object.assign(form.value, choices);

function editCosts({ classes = [], decisions, output }: BacktestView): Promise<void> {
  const { outcome, costs, costsOf } = form.value;
  return openDialog(CostsDialog, {
    outcome,
    classes,
    decisions,
    costs: costsOf === output ? costs : [],
    apply: (costs: BacktestForm["costs"]) => void choose({ costs, output, costsOf: output }),
  });
}
</script>

<template>
  <fieldset class="toolbar" :disabled aria-label="What to show">
    <label class="row">
      <span class="hint">Output</span>
      <select
        aria-label="Output"
        :value="view?.output"
        @change="choose({ output: valueOf($event) })"
      >
        <option v-for="name in outputs" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
    <label class="row">
      <span class="hint">Outcome</span>
      <select
        aria-label="Outcome"
        :value="columns.includes(form.outcome) ? form.outcome : ''"
        @change="choose({ outcome: valueOf($event), positive: '', costs: [] })"
      >
        <option value="">None</option>
        <option v-for="name in columns" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
    <template v-if="view?.classes">
      <label class="row">
        <span class="hint">Rate of</span>
        <select
          aria-label="Rate of"
          :value="view.positive"
          @change="choose({ positive: valueOf($event) })"
        >
          <option v-for="name in view.classes" :key="name" :value="name">{{ name }}</option>
        </select>
      </label>
      <UiButton v-if="view.decisions.length > 0" @click="editCosts(view)">Costs…</UiButton>
    </template>
    <label class="row">
      <span class="hint">Group by</span>
      <select
        aria-label="Group by"
        :value="columns.includes(form.by) ? form.by : ''"
        @change="choose({ by: valueOf($event) })"
      >
        <option value="">None</option>
        <option v-for="name in columns" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
  </fieldset>
</template>

<style scoped>
.toolbar {
  column-gap: 14px;
  min-width: 0;
  margin: 0;
  border-width: 0 0 1px;
}
.hint {
  white-space: nowrap;
}
select {
  width: auto;
  max-width: 130px;
}
</style>
