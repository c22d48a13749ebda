<script setup lang="ts">
import type { SettingsOf } from "../../../../core/agents";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import NumberField from "../../../ui/NumberField.vue";
import FieldSelect from "./FieldSelect.vue";

defineProps<{ fields: FieldInfo[] }>();
const settings = defineModel<SettingsOf<"filter">>({ required: true });
</script>

<template>
  <FieldSelect
    :model-value="settings.values?.[0]"
    label="Value"
    :fields
    :kinds="['number']"
    none="All numbers"
    @update:model-value="settings.values = $event ? [$event] : []"
  />
  <label class="row"
    ><input v-model="settings.waitForEquilibrium" type="checkbox" />Wait until it settles</label
  >
  <NumberField
    v-if="settings.waitForEquilibrium !== false"
    label="Limit"
    hint="Settled means that the mean squared change from the last row is below this."
    :usual="0.01"
    :model-value="settings.limit"
    @update:model-value="settings.limit = $event && Math.max(0, $event)"
  />
  <label class="row"
    ><input v-model="settings.forwardMany" type="checkbox" />Pass more than one row</label
  >
</template>
