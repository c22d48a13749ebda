<script setup lang="ts">
import { FileText } from "@lucide/vue";
import { computed, reactive, ref, watch } from "vue";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useSession } from "../../../ipc/work";
import CodeSnippet from "../../../ui/CodeSnippet.vue";
import NoticeList from "../../../ui/NoticeList.vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import { saveReport } from "./modelFiles";

const FORMATS = [
  {
    value: "onnx",
    title: "ONNX",
    ending: "onnx",
    about:
      "For Python, Spark, Triton and anything else with ONNX Runtime. It takes raw column values.",
  },
  {
    value: "js",
    title: "JavaScript",
    ending: "mjs",
    about:
      "One module that needs nothing else, with its type declarations beside it. It takes raw column values.",
  },
  {
    value: "model",
    title: "Reckon model",
    ending: "model.json",
    about: "For the reckon command, for agents, and for other projects.",
  },
] as const;
type Format = (typeof FORMATS)[number]["value"];
const LANGUAGES = [
  { value: "python", title: "In Python" },
  { value: "node", title: "In Node" },
] as const;

const props = defineProps<{ model: Item }>();
const emit = defineEmits<{ close: [] }>();

/** A model's name, made safe for a file and a command line. */
const fileStem = (name: string): string =>
  name.replace(/[^\p{L}\p{N}_-]+/gu, "-").replace(/^-|-$/g, "") || "model";

const session = useSession();
const format = ref<Format>("onnx");
const chosen = computed(() => FORMATS.find(({ value }) => value === format.value)!);
const language = ref<(typeof LANGUAGES)[number]["value"]>("python");
watch(format, (now) => (language.value = now === "js" ? "node" : "python"));
const saved = reactive(new Map<Format, string[]>());
const saveError = ref<string>();
const fileName = computed(
  () => saved.get(format.value)?.[0] ?? `${fileStem(props.model.name)}.${chosen.value.ending}`,
);

const { value: usage, error } = useLatest(
  () =>
    format.value === "model"
      ? undefined
      : { model: props.model.version, format: format.value, name: fileName.value },
  (input) => session.call("networks.snippets", input),
);

async function save(): Promise<void> {
  const filters = [
    { name: chosen.value.title, extensions: [chosen.value.ending.split(".").at(-1)!] },
  ];
  const file = await call("files.chooseSave", {
    title: "Export Model",
    name: fileName.value,
    filters,
  });
  if (!file) return;
  saveError.value = undefined;
  try {
    saved.set(
      format.value,
      await session.call("networks.export", {
        model: props.model.version,
        format: format.value,
        path: file.path,
      }),
    );
  } catch (thrown) {
    saveError.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog
    :title="`Export ${model.name}`"
    :width="820"
    :height="760"
    @close="emit('close')"
    @submit="save"
  >
    <ViewSwitch v-model="format" label="Format" :options="FORMATS" />
    <p class="muted">{{ chosen.about }}</p>
    <UiNotice v-if="error ?? saveError" tone="error">{{ error ?? saveError }}</UiNotice>
    <UiNotice v-else-if="saved.has(format)" tone="good"
      >Saved {{ saved.get(format)!.join(", ") }}. Run the code below in the same folder.</UiNotice
    >
    <CodeSnippet
      v-if="format === 'model'"
      label="Command"
      :code="`reckon predict ${fileName} rows.csv --out scored.csv`"
    />
    <template v-else-if="usage && !error">
      <NoticeList :notices="usage.notices" />
      <ViewSwitch v-model="language" label="Language of the code" :options="LANGUAGES" />
      <CodeSnippet
        fills
        :label="language === 'python' ? 'Python code' : 'Node code'"
        :code="usage.snippets[language]"
      />
    </template>
    <template #actions>
      <UiButton quiet :icon="FileText" @click="saveReport(model)">Report as a web page…</UiButton>
      <span class="grow" />
      <UiButton @click="emit('close')">Done</UiButton>
      <UiButton primary submit :disabled="!!error">Save…</UiButton>
    </template>
  </UiDialog>
</template>
