<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from "vue";
import { countOf } from "../../../core/base";
import type { Recipe, Step } from "../../../core/data";
import type { SavedSteps, StepsPreview } from "../../../main/ipc/calls/steps";
import { useSession } from "../../ipc/work";
import BusyLine from "../../ui/BusyLine.vue";
import CodeSnippet from "../../ui/CodeSnippet.vue";
import EmptyState from "../../ui/EmptyState.vue";
import FetchError from "../../ui/FetchError.vue";
import NoticeList from "../../ui/NoticeList.vue";
import { messageOf } from "../../ui/toasts";
import UiButton from "../../ui/UiButton.vue";
import UiDialog from "../../ui/UiDialog.vue";
import UiField from "../../ui/UiField.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { failIfCancelled, useLatest } from "../../ui/useLatest";
import { FORMS, firstDraft, lackOf } from "./forms/drafts";
import MatchSummary from "./MatchSummary.vue";
import ResultGrid from "./ResultGrid.vue";
import { STEP_WORDS } from "./words";

// The step at `at` of a recipe: for the table whose `version` this is, or for a new one with a `name`.
const props = defineProps<{
  recipe: Recipe;
  at: number;
  kind: Step["kind"];
  version?: number;
  name?: string;
  hasChoices?: boolean;
}>();
const emit = defineEmits<{ close: [saved?: SavedSteps] }>();

/** A join that multiplies to more rows than this runs only when it is saved. */
const MOST_PREVIEWED = 5e6;

const session = useSession();
const { start, steps } = props.recipe;
const earlier = steps.slice(0, props.at);
const { title } = STEP_WORDS[props.kind];
const previewOf = (recipe: Recipe): Promise<StepsPreview> =>
  session.call("steps.preview", { recipe }).catch(failIfCancelled);

const before = useLatest(() => ({ start, steps: earlier }), previewOf);
const draft = ref<Step>();
watch(before.value, (rows) => {
  const stored = steps.at(props.at);
  draft.value ??= stored
    ? (JSON.parse(JSON.stringify(stored)) as Step)
    : firstDraft(props.kind, rows!.columns, start);
});

const form = useTemplateRef("form");
watch(draft, () => form.value?.querySelector<HTMLElement>("select, input")?.focus(), {
  flush: "post",
});

const lack = computed(() => draft.value && lackOf(draft.value));
/** A plain copy, so that an answer can be told from one for an earlier draft. */
const asked = computed(() =>
  draft.value && !lack.value
    ? (JSON.parse(JSON.stringify({ start, steps: [...earlier, draft.value] })) as Recipe)
    : undefined,
);
const match = useLatest(
  () => (props.kind === "join" ? asked.value : undefined),
  async (recipe) => ({
    recipe,
    ...(await session.call("steps.match", { recipe }).catch(failIfCancelled)),
  }),
);
const isClash = computed(() => match.value.value?.notices.some(({ code }) => code === "key-types"));
const isHuge = computed(
  () => !!match.value.value?.multiplied && match.value.value.rows > MOST_PREVIEWED,
);
const after = useLatest(() => {
  if (props.kind !== "join") return asked.value;
  return isClash.value || isHuge.value || match.error.value ? undefined : match.value.value?.recipe;
}, previewOf);
const preview = computed(() => (after.error.value ? undefined : after.value.value));
/** The columns that the step adds would be out of sight, so the preview leads with them and their cause. */
const leading = computed(() => {
  const step = preview.value?.recipe.steps.at(-1);
  if (step?.kind !== "join" && step?.kind !== "bin") return [];
  const added = preview.value!.columns.slice(before.value.value!.columns.length);
  const causes = step.kind === "bin" ? [step.column] : step.on.map(([own]) => own);
  return [...causes, ...added.map((column) => column.name)];
});
const notices = computed(() =>
  props.kind === "join" ? [] : preview.value?.notices.slice(before.value.value?.notices.length),
);

const name = ref(props.name ?? "");
const showsSql = ref(false);
const isSaving = ref(false);
const failure = ref<string>();
watch(asked, () => (failure.value = undefined));
const isBusy = computed(
  () => isSaving.value || [before, match, after].some(({ busy }) => busy.value),
);
const maySave = computed(
  () => !!asked.value && !isSaving.value && (!!props.version || name.value !== ""),
);

async function save(): Promise<void> {
  if (!maySave.value) return;
  const recipe = { start, steps: [...asked.value!.steps, ...steps.slice(props.at + 1)] };
  const note = `${props.at < steps.length ? "Change" : "Add"} step ${props.at + 1}`;
  isSaving.value = true;
  try {
    const saving = props.version
      ? session.call("steps.change", { recipe, version: props.version, note })
      : session.call("steps.create", { recipe, name: name.value });
    emit("close", await saving);
  } catch (thrown) {
    failure.value = messageOf(thrown);
  }
  isSaving.value = false;
}
</script>

<template>
  <UiDialog :title :width="1080" :height="660" @close="emit('close')" @submit="save">
    <div class="panes">
      <div ref="form" class="stack form">
        <component
          :is="FORMS[kind]"
          v-if="draft"
          v-model="draft"
          :columns="before.value.value!.columns"
        />
        <FetchError :of="before" />
        <p v-if="hasChoices" class="hint">
          This table's formulas, names and types are applied after its steps. For a step that builds
          on them, use Prepare.
        </p>
        <UiField v-if="!version" label="Name of the new table">
          <input v-model.trim="name" maxlength="200" />
        </UiField>
      </div>
      <div class="stack tight outcome">
        <BusyLine :busy="isBusy" @cancel="session.end" />
        <MatchSummary
          v-if="draft?.kind === 'join' && match.value.value && !match.error.value"
          :match="match.value.value"
          :table="draft.table"
          @loosen="draft.loosely = true"
        />
        <FetchError :of="match" />
        <FetchError :of="after" />
        <UiNotice v-if="failure && failure !== after.error.value" tone="error">{{
          failure
        }}</UiNotice>
        <NoticeList :notices="notices ?? []" />
        <EmptyState v-if="lack" title="No preview yet">{{ lack }}</EmptyState>
        <EmptyState v-else-if="isHuge" title="No preview">
          This join would give {{ countOf(match.value.value!.rows, "row") }}.
        </EmptyState>
        <CodeSnippet
          v-else-if="preview && showsSql"
          :code="preview.sql"
          label="The steps as SQL"
          fills
        />
        <ResultGrid v-else-if="preview" :preview :leading label="Preview" />
      </div>
    </div>
    <template #actions>
      <UiButton quiet :disabled="!preview" @click="showsSql = !showsSql">
        {{ showsSql ? "Show the rows" : "Show as SQL" }}
      </UiButton>
      <span class="grow" />
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton primary submit :disabled="!maySave">{{
        version ? "Apply" : "Make the table"
      }}</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.panes {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / 350px minmax(0, 1fr);
  gap: 16px;
  min-height: 0;
}
.form,
.outcome {
  margin: -3px;
  padding: 3px;
  overflow: auto;
}
.form > *,
.form :deep(.framed) {
  flex: none;
}
.form :deep(.list) {
  max-height: 220px;
}
.outcome > :first-child {
  margin-bottom: -8px;
}
</style>
