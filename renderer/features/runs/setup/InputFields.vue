<script setup lang="ts">
import type { Variable } from "../../../../core/rules";
import UiField from "../../../ui/UiField.vue";
import { whatToType } from "./describeSlot";
import { valueIn, withValue } from "./runSetup";
import ValueInput from "./ValueInput.vue";

const props = defineProps<{ variables: Variable[]; blank?: string }>();
const values = defineModel<[string, string][]>({ required: true });

/** What a blank field means. */
function blankOf({ initial }: Variable): string {
  if (props.blank) return props.blank;
  if (!initial) return "unknown";
  return initial.kind === "literal" ? String(initial.value ?? "unknown") : "its initial value";
}

function hintOf({ prompt, type, domain, fuzzy }: Variable): string | undefined {
  return prompt ?? whatToType(type, fuzzy ? { kind: "continuous", ...fuzzy } : domain);
}
</script>

<template>
  <div class="fields">
    <UiField
      v-for="variable in variables"
      :key="variable.name"
      :label="variable.name"
      :hint="hintOf(variable)"
    >
      <ValueInput
        :type="variable.type"
        :domain="variable.domain"
        :blank="blankOf(variable)"
        :model-value="valueIn(values, variable.name) ?? ''"
        @update:model-value="values = withValue(values, variable.name, $event)"
      />
    </UiField>
  </div>
</template>
