<script setup lang="ts">
import { Trash2, X } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import type { StoredAgent } from "../../../../core/agents";
import type { Session } from "../../../ipc/work";
import LazyInput from "../../../ui/LazyInput.vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import { renameNode } from "../design/edits";
import { FOR_TEXT, NODE_TYPES } from "../design/nodeTypes";
import LinkFields from "./LinkFields.vue";
import NodeFields from "./NodeFields.vue";
import { useFieldsAt } from "./useFields";

const props = defineProps<{ locked: boolean; session: Session }>();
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
  props.session,
  () => agent.value,
  () => node.value,
);
const nameError = ref<string>();
watch(selected, () => (nameError.value = undefined));

// "Alert once" suits a reading that stays high. Kept for a test of words, it would hide a second error.
watch(
  () => {
    const settings = node.value?.settings;
    return [
      node.value,
      settings?.type === "condition" && !FOR_TEXT.includes(settings.compare),
    ] as const;
  },
  ([now, isOfNumbers], [before, wasOfNumbers]) => {
    if (now !== before || isOfNumbers || !wasOfNumbers) return;
    for (const { settings } of agent.value.nodes)
      if (settings.type === "output" && settings.when === now?.name) settings.on = "each";
  },
);

function rename(typed: string): void {
  try {
    renameNode(agent.value, node.value!, typed.trim());
    selected.value = typed.trim();
    nameError.value = undefined;
  } catch (error) {
    nameError.value = messageOf(error);
  }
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
              : (about?.purpose ?? `Carries rows from ${link?.from} to ${link?.to}.`)
          }}
        </p>
        <template v-if="node">
          <NodeFields :model-value="node" :fields :session />
          <UiField label="Name" :error="nameError"
            ><LazyInput :text="node.name" maxlength="100" @commit="rename"
          /></UiField>
        </template>
        <LinkFields v-else-if="link && leadsToRules" v-model="agent.links[Number(selected)]" />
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
  padding: 0 16px 16px;
  overflow-wrap: anywhere;
}
</style>
