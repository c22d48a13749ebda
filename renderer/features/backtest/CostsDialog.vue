<script setup lang="ts">
import { ref } from "vue";
import { ReckonError } from "../../../core/base";
import FormDialog from "../../ui/FormDialog.vue";
import NumberInput from "../../ui/NumberInput.vue";
import UiTable from "../../ui/UiTable.vue";
import type { BacktestForm } from "./form";

const props = defineProps<{
  outcome: string;
  classes: string[];
  decisions: string[];
  costs: BacktestForm["costs"];
  apply: (costs: BacktestForm["costs"]) => void;
}>();

const grid = ref(
  props.decisions.map((decision) =>
    props.classes.map((outcome): number | "" => {
      return (
        props.costs.find((each) => each.outcome === outcome && each.decision === decision)?.cost ??
        ""
      );
    }),
  ),
);
const frame = ref<HTMLElement>();

function submit(): void {
  if (frame.value?.querySelector('[aria-invalid="true"]'))
    throw new ReckonError("Each cost must be a number.");
  const costs = props.decisions.flatMap((decision, line) =>
    props.classes.map((outcome, at) => ({ outcome, decision, cost: grid.value[line][at] })),
  );
  const isAny = costs.some(({ cost }) => cost !== "");
  props.apply(isAny ? costs.map((each) => ({ ...each, cost: each.cost || 0 })) : []);
}
</script>

<template>
  <FormDialog
    v-slot="{ error }"
    title="What each decision costs"
    :width="520"
    action="Apply"
    :apply="submit"
  >
    <p class="muted">
      The cost of one row, by its decision and its {{ outcome }}. A blank costs nothing, and a gain
      is negative.
    </p>
    <div ref="frame" class="table-frame">
      <UiTable :titles="['Decision', ...classes]">
        <tr v-for="(decision, line) in decisions" :key="decision">
          <td>{{ decision }}</td>
          <td v-for="(name, at) in classes" :key="name">
            <NumberInput
              v-model="grid[line][at]"
              :aria-label="`Cost of ${decision} when ${name}`"
            />
          </td>
        </tr>
      </UiTable>
    </div>
    <p v-if="error" class="hint error">{{ error }}</p>
  </FormDialog>
</template>

<style scoped>
input {
  width: 100%;
  min-width: 70px;
}
</style>
