<script setup lang="ts">
import { computed, onScopeDispose, ref, shallowRef } from "vue";
import type { Notice } from "../../../../core/base";
import type { ModelSummary } from "../../../../main/ipc/calls/networks";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { type Job, startJob } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import NoticeList from "../../../ui/NoticeList.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import { messageOf, showToast } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { readTableInfo } from "../../data/tableInfo";
import TableChoice from "../TableChoice.vue";

const props = defineProps<{ model: Item; summary: ModelSummary }>();
const emit = defineEmits<{ close: [] }>();

const items = useItems();
const table = ref(items.ofKind("table").at(-1)?.id);
void suggestTable(table.value);
const outOfFold = ref(true);
const job = shallowRef<Job<"networks.score"> | Job<"networks.scoreFile">>();
const reasons = ref<number>();
const { output, scoreNames } = props.summary;
/** Without one, each row's reasons are for its own answer. */
const fixedScore = output.task === "classification" ? output.positive?.index : undefined;
const usualIndex = output.task === "regression" ? 0 : fixedScore;
const positive = ref(usualIndex === undefined ? undefined : scoreNames[usualIndex]);
const explaining = computed(() =>
  reasons.value ? { reasons: reasons.value, positive: positive.value } : {},
);
const fraction = ref<number>();
const error = ref<string>();
const notices = ref<Notice[]>([]);
onScopeDispose(() => job.value?.cancel());

const watched = { onProgress: (done: number) => (fraction.value = done) };

/** Passes over the latest tables while they have none of the model's columns. */
async function suggestTable(offered?: number): Promise<void> {
  const needed = new Set(props.summary.typical.map(([column]) => column));
  for (const { id, version } of items.ofKind("table").toReversed()) {
    const { columns } = await readTableInfo(version);
    if (table.value !== offered) return;
    if (columns.some(({ name }) => needed.has(name))) return void (table.value = id);
  }
}

async function score(file?: string | null): Promise<void> {
  const source = items.byId(table.value);
  if (!source || job.value) return;
  const name = `${source.name.slice(0, 190)} scored`;
  const input = {
    model: props.model.version,
    outOfFold: outOfFold.value,
    table: source.version,
    name,
    file,
    ...explaining.value,
  };
  const { item, needsFile } = (await follow(startJob("networks.score", input, watched))) ?? {};
  if (needsFile) return score((await call("files.confirm", { path: needsFile }))?.path ?? null);
  if (!item) return;
  useTabs().openItem(item, { showsLastColumn: true });
  if (notices.value.length === 0) emit("close");
}

async function scoreFile(): Promise<void> {
  const file = await call("files.chooseOpen", { title: "Score a File", filters: [] });
  if (!file) return;
  const name = `${file.name.replace(/(\.\w+)?(\.gz)?$/, "")} scored.csv`;
  const out = await call("files.chooseSave", { title: "Save the Scored Rows", name, filters: [] });
  if (!out) return;
  const input = {
    model: props.model.version,
    path: file.path,
    out: out.path,
    ...explaining.value,
  };
  if (!(await follow(startJob("networks.scoreFile", input, watched)))) return;
  showToast(`Saved ${out.name}`);
  if (notices.value.length === 0) emit("close");
}

async function follow<Result extends { notices: Notice[] }>(
  started: NonNullable<typeof job.value> & { result: Promise<Result> },
): Promise<Result | undefined> {
  job.value = started;
  error.value = undefined;
  try {
    const result: Result = await started.result;
    notices.value = result.notices;
    return result;
  } catch (thrown) {
    error.value = messageOf(thrown);
  } finally {
    job.value = undefined;
  }
}
</script>

<template>
  <UiDialog
    :width="notices.some(({ drift }) => drift) ? 620 : undefined"
    :title="`Score a table with ${model.name}`"
    @close="emit('close')"
    @submit="score()"
  >
    <template v-if="notices.length > 0">
      <p>The rows are scored, with these remarks:</p>
      <NoticeList :notices />
    </template>
    <p v-else-if="items.ofKind('table').length === 0">
      The project has no table yet. Import one that has the model's columns, then come back.
    </p>
    <template v-else>
      <UiField label="Table" hint="Columns are matched by name. The result is a new table."
        ><TableChoice v-model="table"
      /></UiField>
      <div>
        <label class="row">
          <input v-model="outOfFold" type="checkbox" />
          Give the rows that it learnt from out-of-fold scores
        </label>
        <p class="hint">Its own scores would flatter it. This may train five more models.</p>
      </div>
    </template>
    <UiField
      v-if="notices.length === 0"
      label="Reasons"
      hint="The inputs that did most for or against each answer, as further columns."
    >
      <select v-model="reasons">
        <option :value="undefined">None</option>
        <option v-for="count in [1, 2, 3, 4, 5, 10]" :key="count" :value="count">
          {{ count }} for each row
        </option>
      </select>
    </UiField>
    <UiField
      v-if="notices.length === 0 && reasons && scoreNames.length > 1"
      label="An effect above 0 speaks for"
    >
      <select v-model="positive">
        <option v-if="usualIndex === undefined" :value="undefined">Each row’s own answer</option>
        <option v-for="name in scoreNames" :key="name" :value="name">{{ name }}</option>
      </select>
    </UiField>
    <ProgressBar v-if="job" label="Scoring" :fraction="fraction" />
    <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
    <template #actions>
      <UiButton
        v-if="notices.length === 0"
        quiet
        :disabled="!!job"
        title="From one file to another, however large"
        @click="scoreFile"
        >Use a file instead…</UiButton
      >
      <span class="grow" />
      <UiButton @click="emit('close')">{{ notices.length > 0 ? "Done" : "Cancel" }}</UiButton>
      <UiButton v-if="notices.length === 0" primary submit :disabled="!table || !!job"
        >Score</UiButton
      >
    </template>
  </UiDialog>
</template>
