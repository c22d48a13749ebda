<script setup lang="ts">
import { Trash2 } from "@lucide/vue";
import { ref, watch } from "vue";
import { countOf } from "../../core/base";
import type { TrashedItem } from "../../main/store/types";
import { call } from "../ipc/gateway";
import { useItems } from "../project/items";
import UiButton from "../ui/UiButton.vue";
import UiDialog from "../ui/UiDialog.vue";
import UiNotice from "../ui/UiNotice.vue";
import { pages } from "./features";

const emit = defineEmits<{ close: [] }>();

const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const items = useItems();
/** What the user is asked about before it goes for good. */
const doomed = ref<TrashedItem[]>();

watch(
  () => items.trash.length,
  (count) => count === 0 && emit("close"),
);

async function empty(): Promise<void> {
  await call("trash.empty", { items: doomed.value!.map(({ id }) => id) });
  doomed.value = undefined;
}
</script>

<template>
  <UiDialog title="Trash" :width="560" @close="emit('close')">
    <ul class="divided" aria-label="Deleted items">
      <li v-for="item in items.trash" :key="item.id" class="row">
        <component :is="pages.get(item.kind)?.icon" :size="15" class="muted" />
        <span class="grow truncate name" :title="item.name">
          {{ item.name }} <span class="hint">{{ item.caption }}</span>
        </span>
        <span class="hint">{{ when.format(item.deletedAt) }}</span>
        <UiButton small :label="`Restore ${item.name}`" @click="items.restore(item)">
          Restore
        </UiButton>
        <UiButton
          small
          quiet
          :icon="Trash2"
          :label="`Delete ${item.name} for good`"
          @click="doomed = [item]"
        />
      </li>
    </ul>
    <UiNotice v-if="doomed" tone="warning">
      {{ doomed.length === 1 ? doomed[0].name : countOf(doomed.length, "item") }} will be gone for
      good. A model or a result that remains keeps what it was made from.
    </UiNotice>
    <template #actions>
      <UiButton @click="doomed = doomed ? undefined : items.trash">
        {{ doomed ? "Cancel" : "Empty Trash…" }}
      </UiButton>
      <UiButton primary @click="doomed ? empty() : emit('close')">
        {{ doomed ? "Delete for good" : "Done" }}
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
li {
  height: 34px;
}
.name .hint {
  margin-left: 6px;
}
</style>
