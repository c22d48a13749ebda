<script setup lang="ts">
import { Check, Download } from "@lucide/vue";
import { computed, reactive, ref } from "vue";
import type { RunSetup } from "../../../../main/ipc/runSetupSchema";
import { call } from "../../../ipc/gateway";
import { useSession } from "../../../ipc/work";
import CodeSnippet from "../../../ui/CodeSnippet.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { useLatest } from "../../../ui/useLatest";
import ViewSwitch from "../../../ui/ViewSwitch.vue";
import { usePlugins } from "../plugins/plugins";
import { type ExportFile, filesFor } from "./exportFiles";
import { nodeSnippet, pythonSnippet } from "./snippets";

const TARGETS = [
  { value: "node", title: "JavaScript" },
  { value: "python", title: "Python" },
] as const;

const props = defineProps<{ name: string; text: string; setup: RunSetup }>();
const emit = defineEmits<{ close: []; saved: [] }>();

const session = useSession();
const rules = { text: props.text, plugins: usePlugins().paths };
const target = ref<"node" | "python">("node");
const saveError = ref<string>();
/** The names under which files were saved, which the code then uses. */
const savedAs = reactive(new Map<string, string>());

const { value: needs, error } = useLatest(
  () => rules,
  () => session.call("runs.needs", { ...rules, setup: props.setup }),
);
const files = computed(() =>
  needs.value ? filesFor(target.value, props.name, needs.value, rules, session) : [],
);
const nameOf = (file: ExportFile): string => savedAs.get(file.what) ?? file.name;
const isRefused = computed(
  () => target.value === "node" && needs.value?.pluginEngine !== undefined,
);

const snippet = computed(() => {
  if (!needs.value) return "";
  if (target.value === "node") return nodeSnippet(needs.value, nameOf(files.value[0]));
  const usesPlugins = needs.value.functions.length > 0 || needs.value.pluginEngine !== undefined;
  return pythonSnippet(needs.value, [
    ...files.value.flatMap((file) => file.toArguments(nameOf(file))),
    ...(usesPlugins ? rules.plugins.flatMap((path) => ["--plugin", path]) : []),
  ]);
});

async function save(file: ExportFile): Promise<void> {
  const filters = [{ name: file.what, extensions: [file.name.split(".").at(-1)!] }];
  const chosen = await call("files.chooseSave", { title: "Export", name: nameOf(file), filters });
  if (!chosen) return;
  saveError.value = undefined;
  try {
    await file.write(chosen.path);
    savedAs.set(file.what, chosen.name);
    emit("saved");
  } catch (thrown) {
    saveError.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog :title="`Use ${name} in a program`" :width="640" :height="600" @close="emit('close')">
    <ViewSwitch v-model="target" label="Language" :options="TARGETS" />
    <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
    <ProgressBar v-else-if="!needs" label="Checking the rules" />
    <UiNotice v-else-if="isRefused" tone="warning">
      {{ needs.pluginEngine }} is a plug-in’s engine, which a module cannot hold. Any language can
      call these rules the way that Python does.
    </UiNotice>
    <template v-else>
      <p v-if="target === 'node'" class="muted">
        One module, with the models and tables that the rules use. It needs nothing else, not even
        Reckon.
      </p>
      <p v-else class="muted">
        Python starts the <code>reckon</code> command once, and gets a line of outputs for each line
        of inputs.
      </p>
      <ul class="framed divided" aria-label="Files">
        <li v-for="file in files" :key="file.what" class="row">
          <code class="truncate">{{ nameOf(file) }}</code>
          <span class="hint truncate grow">{{ file.what }}</span>
          <span v-if="savedAs.has(file.what)" class="badge good row" role="status">
            <Check :size="12" aria-hidden="true" /> Saved
          </span>
          <UiButton :icon="Download" :label="`Save ${nameOf(file)}`" @click="save(file)">
            Save…
          </UiButton>
        </li>
      </ul>
      <UiNotice v-if="saveError" tone="error">{{ saveError }}</UiNotice>
      <p class="hint">
        Put this code in <code>{{ target === "node" ? "main.mjs" : "main.py" }}</code> beside what
        you saved, and run it in that folder.
      </p>
      <CodeSnippet :code="snippet" :label="target === 'node' ? 'JavaScript code' : 'Python code'" />
    </template>
    <template #actions><UiButton @click="emit('close')">Done</UiButton></template>
  </UiDialog>
</template>

<style scoped>
li {
  padding: 6px 6px 6px 12px;
}
.badge {
  gap: 3px;
}
</style>
