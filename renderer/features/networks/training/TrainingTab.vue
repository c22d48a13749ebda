<script setup lang="ts">
import { Play, Table2 } from "@lucide/vue";
import { storeToRefs } from "pinia";
import { computed, shallowRef, watchEffect } from "vue";
import { countOf, type Notice, toNotice } from "../../../../core/base";
import type { Edit, ReadOptions } from "../../../../core/data";
import { describeCosts, describeCutoff } from "../../../../core/learning";
import { useSession } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { runCommand, useCommands } from "../../../shell/commands";
import BusyLine from "../../../ui/BusyLine.vue";
import EmptyState from "../../../ui/EmptyState.vue";
import FetchError from "../../../ui/FetchError.vue";
import NoticeList from "../../../ui/NoticeList.vue";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { CANCELLED, failIfCancelled, useLatest } from "../../../ui/useLatest";
import StrayWords from "../../data/columns/StrayWords.vue";
import { useTableInfo } from "../../data/tableInfo";
import TableChoice from "../TableChoice.vue";
import AdvancedFields from "./AdvancedFields.vue";
import InputFields from "./InputFields.vue";
import JudgingFields from "./JudgingFields.vue";
import LiveDashboard from "./LiveDashboard.vue";
import PlanSummary from "./PlanSummary.vue";
import SettingsSearch from "./SettingsSearch.vue";
import TargetFields from "./TargetFields.vue";
import TaskQuestion from "./TaskQuestion.vue";
import { useTraining } from "./trainingStore";

const items = useItems();
const session = useSession();
const training = useTraining();
const { form, file, plan, busyWith, error } = storeToRefs(training);

watchEffect(() => {
  if (!items.byId(form.value.table) && !form.value.model)
    form.value.table = items.ofKind("table").at(-1)?.id;
});

const { value: info } = useTableInfo(() => plan.value?.table);
const hasTarget = computed(() => {
  const { settings, continues } = form.value;
  const named = settings.labels ?? settings.targets;
  if (named) return named.length > 0;
  return continues || (info.value?.columns.some(({ role }) => role === "output") ?? false);
});
const refusedFor = shallowRef<Notice>();
// Without a target the table may still name its labels, so the preview is always asked for.
const previewed = useLatest(
  () => plan.value,
  (input) =>
    session.call("networks.preview", input).catch((thrown: unknown) => {
      refusedFor.value = toNotice(thrown);
      return failIfCancelled(thrown);
    }),
);
const { value: lastPreview, error: refusal, busy } = previewed;
const preview = computed(() => (refusal.value ? undefined : lastPreview.value));
const { value: kinds } = useLatest(
  () => ({}),
  (input) => session.call("networks.kinds", input),
);
const kind = computed(() => kinds.value?.find(({ title }) => title === preview.value?.kind));

/** Where a table most often keeps what is to be predicted. */
const lastColumn = computed(() => info.value?.columns.at(-1)?.name);

/** The column with stray words that training is refused for, if that is the reason. */
const undecided = computed(() => {
  if (refusedFor.value?.code !== "stray-words") return [];
  const named = refusedFor.value.remedies.flatMap(
    ({ options }) => (options as ReadOptions).columns ?? [],
  );
  return info.value?.columns.filter(({ name }) => name === named[0].name) ?? [];
});

async function editTable(edit: Edit): Promise<void> {
  await session.call("data.edit", { item: form.value.table!, edit });
}

const model = computed(() => items.byId(form.value.model));
const usualName = computed(() =>
  preview.value?.targets.length === 1
    ? preview.value.targets[0]
    : (items.byId(form.value.table)?.name ?? ""),
);
const asksTask = computed(() => preview.value?.notices.some(({ code }) => code === "unclear-task"));
const canStart = computed(() => preview.value !== undefined && !asksTask.value && !busyWith.value);

async function start(): Promise<void> {
  if (canStart.value)
    await training.train(model.value?.name ?? (form.value.name || usualName.value).slice(0, 200));
}

useCommands([
  {
    id: "networks.start",
    title: "Start Training",
    menu: "Run",
    keys: "Mod+Enter",
    enabled: () => canStart.value,
    run: start,
  },
]);

/** The cut-off or the costs that a new run would take over from the last. */
const cutoff = computed(() => {
  const { settings } = form.value;
  if (settings.costs) return `cost of ${describeCosts(settings.costs)}`;
  return describeCutoff(settings) && `cut-off of ${describeCutoff(settings)}`;
});

function dropCutoff(): void {
  training.change({ positive: undefined, cutoff: undefined, costs: undefined });
}
</script>

<template>
  <div v-if="items.ofKind('table').length === 0" class="view">
    <EmptyState :icon="Table2" title="There is no table to learn from yet">
      Import a spreadsheet or a text file, or drop one on this window.
      <template #actions
        ><UiButton primary @click="runCommand('data.import')">Import…</UiButton
        ><UiButton @click="training.chooseFile">Train on a large file…</UiButton></template
      >
    </EmptyState>
  </div>
  <div v-else class="columns">
    <form
      class="view"
      novalidate
      aria-label="Training settings"
      :aria-busy="busy"
      @submit.prevent="start"
    >
      <div class="scroll padded" :tabindex="busyWith ? 0 : undefined">
        <fieldset class="stack" :disabled="busyWith !== undefined">
          <UiNotice v-if="model">
            {{
              form.continues
                ? `Training goes on from the weights of “${model.name}”.`
                : `This adds a run to “${model.name}”.`
            }}
            Its earlier runs are kept.
          </UiNotice>
          <UiField label="Table"
            ><TableChoice :model-value="form.table" @update:model-value="training.chooseTable"
          /></UiField>
          <p v-if="file" class="hint">
            It is a sample. Training reads all {{ countOf(file.rowCount, "row") }} of
            {{ file.name }}.
          </p>
          <p v-else class="hint">
            Too large to import?
            <button type="button" class="link" @click="training.chooseFile">
              Train on a file…
            </button>
          </p>
          <template v-if="info && !form.continues">
            <TargetFields
              :key="form.table"
              v-model="form.settings"
              :columns="info.columns"
              :preview="preview"
            />
            <InputFields :settings="form.settings" :columns="info.columns" :preview="preview" />
          </template>
          <JudgingFields
            v-model="form.settings"
            v-model:test="form.test"
            :table="form.table"
            :columns="info?.columns ?? []"
            :preview
          />
          <p v-if="cutoff && !form.continues" class="hint">
            The {{ cutoff }} is kept.
            <button type="button" class="link" @click="dropCutoff">Train without it</button>
          </p>
          <UiField v-if="!model" label="Name of the model"
            ><input v-model.trim="form.name" :placeholder="usualName" maxlength="200"
          /></UiField>
          <AdvancedFields v-if="kinds" :kinds :preview="lastPreview" />
        </fieldset>
      </div>
      <div class="start">
        <UiButton primary submit :icon="Play" :disabled="!canStart">Train</UiButton>
      </div>
    </form>

    <LiveDashboard
      v-if="busyWith === 'training'"
      :rate="preview?.recipe.rate"
      :step="kind?.step"
      :kinds
    />
    <div v-else class="scroll padded stack">
      <BusyLine class="waiting" :busy="busy" @cancel="session.end" />
      <NoticeList v-if="error" tone="error" :notices="[error]" :action-for="training.actionFor" />
      <NoticeList v-if="file" :notices="file.notices" />
      <TaskQuestion v-if="asksTask" :target="preview!.targets[0]" />
      <template v-else-if="preview">
        <PlanSummary :preview="preview" :kind />
        <SettingsSearch
          v-if="kind?.canSearch && !form.continues"
          :fields="kinds!.flatMap(({ fields }) => fields)"
        />
      </template>
      <p v-else-if="busy" class="muted">Looking at the table…</p>
      <template v-else-if="refusal && hasTarget">
        <StrayWords v-if="undecided.length > 0" :columns="undecided" @edit="editTable" />
        <FetchError v-else-if="refusal === CANCELLED" :of="previewed" />
        <NoticeList
          v-else-if="refusedFor"
          tone="error"
          :notices="[refusedFor]"
          :action-for="training.actionFor"
        />
      </template>
      <EmptyState v-else :title="plan ? 'Choose what to predict' : 'Choose a table'">
        Reckon picks the task and the settings from the data. You can change any of them.
        <template v-if="lastColumn" #actions>
          <UiButton
            class="guess"
            @click="form.settings = { ...form.settings, labels: undefined, targets: [lastColumn] }"
          >
            Predict {{ lastColumn }}
          </UiButton>
        </template>
      </EmptyState>
    </div>
  </div>
</template>

<style scoped>
form {
  flex: none;
  width: clamp(330px, 26%, 420px);
  border-right: 1px solid var(--border);
}
fieldset {
  gap: 16px;
}
.waiting {
  margin-bottom: -12px;
}
.guess {
  max-width: 320px;
}
.start {
  display: grid;
  padding: 10px 16px;
  border-top: 1px solid var(--border);
}
</style>
