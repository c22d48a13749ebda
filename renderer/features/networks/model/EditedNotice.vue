<script setup lang="ts">
import { computed } from "vue";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import { useOpenModel } from "./openModel";

const props = defineProps<{ item: Item }>();

const { summary, version } = useOpenModel();
const { value: current } = useLatest(
  () => version.value,
  async (id) =>
    (await call("items.versions", { item: props.item.id })).find((each) => each.id === id),
);
const isEdited = computed(
  () => summary.value.run?.edited || current.value?.note === "Weights edited",
);
</script>

<template>
  <UiNotice v-if="isEdited" tone="warning" banner>
    Weights were changed by hand. Predictions and exports use them; the report is about the model as
    it was trained.
    <template v-if="current?.parent" #actions>
      <UiButton small @click="call('items.selectVersion', { version: current.parent })"
        >Undo the last change</UiButton
      >
    </template>
  </UiNotice>
</template>
