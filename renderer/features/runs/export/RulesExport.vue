<script setup lang="ts">
import { computed } from "vue";
import type { RunSetup } from "../../../../main/ipc/runSetupSchema";
import { useSession } from "../../../ipc/work";
import CodeSnippet from "../../../ui/CodeSnippet.vue";
import { useLatest } from "../../../ui/useLatest";
import ExportDialog from "../../export/ExportDialog.vue";
import ReckonFiles from "../../export/ReckonFiles.vue";
import { usePlugins } from "../plugins/plugins";
import { type ExportFile, filesFor } from "./exportFiles";
import { nodeSnippet, pythonSnippet } from "./snippets";

const props = defineProps<{ name: string; text: string; setup: RunSetup }>();
const emit = defineEmits<{ close: []; saved: [] }>();

const session = useSession();
const rules = { text: props.text, plugins: usePlugins().paths };
const subject = { ...rules, setup: props.setup };
// The dialog reports any error, which it meets too.
const { value: needs } = useLatest(
  () => rules,
  () => session.call("runs.needs", subject),
);
const files = computed(() =>
  needs.value ? filesFor(props.name, needs.value, rules, session) : [],
);

const nodeCode = (file: string): string => (needs.value ? nodeSnippet(needs.value, file) : "");

function streamCode(nameOf: (file: ExportFile) => string): string {
  if (!needs.value) return "";
  const usesPlugins = needs.value.functions.length > 0 || needs.value.pluginEngine !== undefined;
  return pythonSnippet(needs.value, [
    ...files.value.flatMap((file) => file.toArguments(nameOf(file))),
    ...(usesPlugins ? rules.plugins.flatMap((path) => ["--plugin", path]) : []),
  ]);
}
</script>

<template>
  <ExportDialog :name :subject :node-code @close="emit('close')" @saved="emit('saved')">
    <template #reckon>
      <p class="muted">
        A program in any language starts the <code>reckon</code> command once, and gets a line of
        outputs for each line of inputs. Run this one beside the files.
      </p>
      <ReckonFiles v-slot="{ nameOf }" :files @saved="emit('saved')">
        <CodeSnippet fills label="Python code" :code="streamCode(nameOf)" />
      </ReckonFiles>
    </template>
  </ExportDialog>
</template>
