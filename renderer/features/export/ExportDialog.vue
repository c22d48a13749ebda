<script setup lang="ts">
import { computed, reactive, ref, shallowRef, watch } from "vue";
import type { ExportPlace } from "../../../core/usecases";
import type { ExportOutline, WindowSubject } from "../../../main/ipc/calls/exports";
import { call, Cancelled } from "../../ipc/gateway";
import { type Job, startJob, useSession } from "../../ipc/work";
import { useItems } from "../../project/items";
import { noteExport } from "../../project/madeExports";
import CodeSnippet from "../../ui/CodeSnippet.vue";
import NoticeList from "../../ui/NoticeList.vue";
import ProgressBar from "../../ui/ProgressBar.vue";
import { messageOf } from "../../ui/toasts";
import UiButton from "../../ui/UiButton.vue";
import UiDialog from "../../ui/UiDialog.vue";
import UiField from "../../ui/UiField.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { useLatest } from "../../ui/useLatest";
import ViewSwitch from "../../ui/ViewSwitch.vue";
import PlaceList from "./PlaceList.vue";
import { fileStem, FORMATS, LANGUAGES } from "./wording";

// Asks where a model or a ruleset will run. The slot `reckon` is for a machine that has the command.
// `nodeCode` is a program for a module that the export brings none for.
const props = defineProps<{
  name: string;
  subject: WindowSubject;
  nodeCode?: (fileName: string) => string;
}>();
const emit = defineEmits<{ close: []; saved: [] }>();

const session = useSession();
const items = useItems();
const { subject } = props;
const { value: places, error: fault } = useLatest(
  () => true,
  () => session.call("exports.places", { subject, stem: fileStem(props.name) }),
);
const place = ref<ExportPlace | "reckon">();
watch(places, (all) => (place.value = all?.find(({ refusal }) => !refusal)?.place ?? "reckon"));
const chosen = computed(() => places.value?.find((each) => each.place === place.value));
const format = computed(() => chosen.value?.options.format);

const sql = reactive({ from: "", prefix: "" });
const check = reactive({ isWanted: true, table: null as number | null });
const tables = computed(() => items.ofKind("table"));
const options = computed(() => ({
  ...chosen.value?.options,
  ...(format.value === "sql" && {
    from: sql.from.trim() || undefined,
    prefix: sql.prefix || undefined,
  }),
}));

/** The name that each place's file was saved under, which its code then uses. */
const savedAs = reactive(new Map<string | undefined, string>());
const fileName = computed(() => savedAs.get(place.value) ?? chosen.value?.fileName ?? "");
const isRefused = computed(() => chosen.value?.refusal !== undefined);
const { value: answer, error } = useLatest(
  () =>
    chosen.value && !isRefused.value
      ? { options: options.value, fileName: fileName.value }
      : undefined,
  async (input) => ({
    place: place.value,
    outline: await session.call("exports.preview", { subject, ...input }),
  }),
);
const preview = computed(() =>
  answer.value?.place === place.value ? answer.value?.outline : undefined,
);

const saved = ref<ExportOutline>();
const snippets = computed(() =>
  format.value === "js" && props.nodeCode
    ? [{ language: "node" as const, code: props.nodeCode(fileName.value) }]
    : ((saved.value ?? preview.value)?.snippets ?? []),
);
const language = ref<keyof typeof LANGUAGES>("python");
const snippet = computed(
  () => snippets.value.find((each) => each.language === language.value) ?? snippets.value.at(0),
);

const saveError = ref<string>();
const job = shallowRef<Job<"exports.write">>();
const isSaving = computed(() => job.value !== undefined);
watch([options, check], () => (saved.value = saveError.value = undefined), { deep: true });
const maySave = computed(() => preview.value !== undefined && !error.value && !isSaving.value);

async function save(): Promise<void> {
  if (!maySave.value) return;
  const filters = [
    { name: chosen.value!.title, extensions: [chosen.value!.fileName.split(".").at(-1)!] },
  ];
  const file = await call("files.chooseSave", { title: "Export", name: fileName.value, filters });
  if (!file) return;
  saved.value = saveError.value = undefined;
  try {
    const input = {
      subject,
      options: options.value,
      path: file.path,
      check: check.isWanted ? { table: check.table } : undefined,
    };
    job.value = startJob("exports.write", input, { title: `Exporting ${props.name}` });
    saved.value = await job.value.result;
    savedAs.set(place.value, file.name);
    emit("saved");
    const own = items.ofKind("model" in subject ? "model" : "ruleset");
    await noteExport(own.find(({ name }) => name === props.name)!.id, {
      ...input.options,
      out: file.name,
      check: input.check && (input.check.table ?? true),
    });
  } catch (thrown) {
    if (!(thrown instanceof Cancelled)) saveError.value = messageOf(thrown);
  } finally {
    job.value = undefined;
  }
}
</script>

<template>
  <UiDialog
    :title="`Export ${name}`"
    :width="940"
    :height="720"
    @close="emit('close')"
    @submit="save"
  >
    <UiNotice v-if="fault" tone="error">{{ fault }}</UiNotice>
    <ProgressBar v-else-if="!places" label="Finding where it can run" />
    <div v-else class="sides">
      <PlaceList v-model="place" :places :disabled="isSaving" />
      <div class="stack pane">
        <slot v-if="!chosen || !format" name="reckon" />
        <template v-else-if="isRefused">
          <h3>{{ chosen.title }} cannot take it</h3>
          <NoticeList :notices="[chosen.refusal!]" />
          <div class="row wrap">
            <span class="muted">It can run in</span>
            <UiButton
              v-for="other in places.filter(({ refusal }) => !refusal)"
              :key="other.place"
              small
              @click="place = other.place"
            >
              {{ other.title }}
            </UiButton>
            <UiButton small @click="place = 'reckon'">The reckon command</UiButton>
          </div>
        </template>
        <template v-else>
          <p class="muted">{{ FORMATS[format].about }}</p>
          <fieldset class="stack" :disabled="isSaving">
            <div v-if="format === 'sql'" class="pair">
              <UiField label="Table to read"
                ><input v-model="sql.from" placeholder="input"
              /></UiField>
              <UiField label="Prefix of the added columns">
                <input v-model="sql.prefix" placeholder="None" />
              </UiField>
            </div>
            <div class="row">
              <label class="row own-width">
                <input v-model="check.isWanted" type="checkbox" />
                Also save a check of Reckon’s answers, for
              </label>
              <select
                v-model="check.table"
                class="rows"
                aria-label="Rows of the check"
                :disabled="!check.isWanted"
              >
                <option :value="null">made-up rows</option>
                <option v-for="table in tables" :key="table.id" :value="table.id">
                  rows of {{ table.name }}
                </option>
              </select>
            </div>
          </fieldset>
          <UiNotice v-if="error ?? saveError" tone="error">{{ error ?? saveError }}</UiNotice>
          <ProgressBar v-else-if="isSaving || !preview" label="Writing the export" />
          <UiNotice v-else-if="saved" tone="good">
            Saved {{ saved.files.join(", ") }}. Run the code below in the same folder.
            <template v-if="saved.check?.command">
              <code>{{ saved.check.command }}</code> proves the export there.
            </template>
            <template v-else-if="saved.check">
              The check is a query, whose column <code>wrong</code> must be 0.
            </template>
          </UiNotice>
          <template v-if="preview && snippet && !error">
            <NoticeList :notices="(saved ?? preview).notices" />
            <ViewSwitch
              v-if="snippets.length > 1"
              v-model="language"
              label="Language of the code"
              :options="
                snippets.map((each) => ({
                  value: each.language,
                  title: `In ${LANGUAGES[each.language]}`,
                }))
              "
            />
            <CodeSnippet
              fills
              :label="`${LANGUAGES[snippet.language]} code`"
              :code="snippet.code"
            />
          </template>
        </template>
      </div>
    </div>
    <template #actions>
      <slot name="actions" />
      <span class="grow" />
      <UiButton v-if="isSaving" @click="job?.cancel()">Cancel</UiButton>
      <UiButton v-else @click="emit('close')">Done</UiButton>
      <UiButton v-if="place !== 'reckon'" primary submit :disabled="!maySave">Save…</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.sides {
  display: grid;
  flex: 1;
  grid-template-columns: 230px minmax(0, 1fr);
  gap: 20px;
}
.own-width {
  flex: none;
}
.rows {
  width: auto;
  min-width: 0;
}
</style>
