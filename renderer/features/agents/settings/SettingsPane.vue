<script setup lang="ts">
import { Trash2, X } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import type { StoredAgent } from "../../../../core/agents/definition/agentSchema";
import LazyInput from "../../../ui/LazyInput.vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import { renameNode } from "../design/edits";
import { NODE_TYPES } from "../design/nodeTypes";
import { useFieldsAt } from "./fields";
import NodeFields from "./NodeFields.vue";

defineProps<{ locked: boolean }>();
const agent = defineModel<StoredAgent>({ required: true });
const selected = defineModel<string | number | undefined>("selected", { required: true });
defineEmits<{ remove: [] }>();

const node = computed(() => agent.value.nodes.find(({ name }) => name === selected.value));
const link = computed(() =>
  typeof selected.value === "number" ? agent.value.links.at(selected.value) : undefined,
);
const about = computed(() => node.value && NODE_TYPES[node.value.settings.type]);
const leadsToRules = computed(() =>
  agent.value.nodes.some(
    ({ name, settings }) => name === link.value?.to && settings.type === "ruleset",
  ),
);
const fields = useFieldsAt(
  () => agent.value,
  () => node.value,
);
const nameError = ref<string>();
watch(selected, () => (nameError.value = undefined));

function rename(typed: string): void {
  try {
    renameNode(agent.value, node.value!, typed.trim());
    [selected.value, nameError.value] = [typed.trim(), undefined];
  } catch (error) {
    nameError.value = messageOf(error);
  }
}

function setAction(typed: string): void {
  const { from, to } = link.value!;
  agent.value.links[selected.value as number] = typed
    ? { ...link.value!, action: typed }
    : { from, to };
}
</script>

<template>
  <aside v-if="node || link" class="pane" aria-label="Settings">
    <header class="row">
      <h2 class="grow">{{ about?.title ?? "Link" }}</h2>
      <UiButton
        quiet
        small
        :icon="Trash2"
        label="Remove"
        :disabled="locked"
        @click="$emit('remove')"
      />
      <UiButton quiet small :icon="X" label="Close the settings" @click="selected = undefined" />
    </header>
    <div class="scroll" tabindex="0" role="group" aria-label="Choices">
      <fieldset :key="selected" class="stack" :disabled="locked">
        <p class="hint">
          {{
            locked
              ? "Stop the agent to change this."
              : (about?.purpose ?? `From ${link?.from} to ${link?.to}.`)
          }}
        </p>
        <template v-if="node">
          <NodeFields :model-value="node" :fields />
          <UiField label="Name" :error="nameError"
            ><LazyInput :text="node.name" maxlength="100" @commit="rename"
          /></UiField>
        </template>
        <template v-else-if="link && leadsToRules">
          <UiField
            label="Block to call"
            hint="In place of a cycle. Its parameters are filled from the row by name."
          >
            <LazyInput
              :text="link.action ?? ''"
              placeholder="None"
              @commit="setAction($event.trim())"
            />
          </UiField>
          <UiField v-if="link.action" label="Only when" hint="A field that is true or false.">
            <LazyInput
              :text="link.when ?? ''"
              placeholder="Every row"
              @commit="link.when = $event.trim() || undefined"
            />
          </UiField>
          <UiField
            v-if="link.action"
            label="Reply to"
            hint="A block of the sender, which gets the result."
          >
            <LazyInput
              :text="link.replyAction ?? ''"
              placeholder="None"
              @commit="link.replyAction = $event.trim() || undefined"
            />
          </UiField>
        </template>
      </fieldset>
    </div>
  </aside>
</template>

<style scoped>
.pane {
  display: flex;
  flex: 0 0 260px;
  flex-direction: column;
  min-width: 0;
  border-left: 1px solid var(--border);
}
header {
  gap: 2px;
  padding: 10px 10px 4px 16px;
}
fieldset {
  min-width: 0;
  padding: 0 16px 16px;
  overflow-wrap: anywhere;
}
</style>
