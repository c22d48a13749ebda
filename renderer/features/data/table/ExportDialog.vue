<script setup lang="ts">
import { computed, ref } from "vue";
import { countOf } from "../../../../core/base";
import { FORMATS } from "../../../../core/data";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { startJob } from "../../../ipc/work";
import { noteExport } from "../../../project/madeExports";
import { showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { ShownRows } from "../exportTable";

const props = defineProps<{ item: Item; shown?: ShownRows }>();
const emit = defineEmits<{ close: [] }>();

const CHOICES = Object.values(FORMATS).flatMap(({ exports, isBinary }) =>
  exports.map((each) => ({ ...each, isBinary })),
);

const format = ref(CHOICES[0]);
const onlyShown = ref(true);
const gzip = ref(false);
const canGzip = computed(
  () => !format.value.isBinary && !format.value.bom && format.value.extension !== "dfn",
);

function describeShown({ count, total }: ShownRows): string {
  if (count === total) return "In the order shown";
  return `Only what is shown: ${count.toLocaleString("en-US")} of ${countOf(total, "row")}`;
}

async function save(): Promise<void> {
  const { item, shown } = props;
  const extension = `${format.value.extension}${gzip.value && canGzip.value ? ".gz" : ""}`;
  const filters = [{ name: format.value.title, extensions: [extension.split(".").at(-1)!] }];
  const name = `${item.name}.${extension}`;
  const file = await call("files.chooseSave", { title: "Export Table", name, filters });
  if (!file) return;
  const view = shown && onlyShown.value ? shown.view : { version: item.version, query: {} };
  emit("close");
  await startJob(
    "data.export",
    { view, path: file.path, bom: format.value.bom },
    { title: `Writing ${file.name}` },
  ).result;
  showToast(`Saved ${file.name}`);
  // A build writes every row, and no byte order mark.
  if (!(shown && onlyShown.value) && !format.value.bom)
    await noteExport(item.id, { out: file.name });
}
</script>

<template>
  <UiDialog :title="`Export ${item.name}`" :width="420" @close="emit('close')" @submit="save">
    <UiField label="Format" :hint="format.hint">
      <select v-model="format">
        <option v-for="each in CHOICES" :key="each.title" :value="each">
          {{ each.title }} (.{{ each.extension }})
        </option>
      </select>
    </UiField>
    <label v-if="shown" class="row">
      <input v-model="onlyShown" type="checkbox" />
      {{ describeShown(shown) }}
    </label>
    <label v-if="canGzip" class="row"
      ><input v-model="gzip" type="checkbox" /> Compress with gzip</label
    >
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit>Export…</UiButton>
    </template>
  </UiDialog>
</template>
