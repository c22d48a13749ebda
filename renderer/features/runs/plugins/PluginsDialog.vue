<script setup lang="ts">
import { Plug, X } from "@lucide/vue";
import { ref } from "vue";
import { call } from "../../../ipc/gateway";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { usePlugins } from "./plugins";

const emit = defineEmits<{ close: [] }>();
const plugins = usePlugins();
const error = ref<string>();

async function choose(): Promise<void> {
  const filters = [{ name: "JavaScript modules", extensions: ["mjs", "js"] }];
  const file = await call("files.chooseOpen", { title: "Load a plug-in", filters });
  if (!file) return;
  error.value = undefined;
  await plugins.load(file).catch((thrown: unknown) => (error.value = messageOf(thrown)));
}
</script>

<template>
  <UiDialog title="Plug-ins" @close="emit('close')" @submit="emit('close')">
    <p class="muted">
      A plug-in is a JavaScript module that gives rules more functions or engines. It stays loaded
      until you close the project.
    </p>
    <UiNotice tone="warning">
      A plug-in runs as a program, with access to your files. Load only one that you trust.
    </UiNotice>
    <ul v-if="plugins.loaded.length > 0" class="stack" aria-label="Loaded plug-ins">
      <li v-for="plugin in plugins.loaded" :key="plugin.path" class="card row">
        <div class="grow">
          <h3 class="truncate" :title="plugin.path">{{ plugin.name }}</h3>
          <p v-if="plugin.functions.length > 0" class="hint">
            Functions: {{ plugin.functions.join(", ") }}
          </p>
          <p v-if="plugin.engines.length > 0" class="hint">
            Engines: {{ plugin.engines.join(", ") }}
          </p>
        </div>
        <UiButton
          quiet
          :icon="X"
          :label="`Unload ${plugin.name}`"
          @click="plugins.unload(plugin.path)"
        />
      </li>
    </ul>
    <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
    <template #actions>
      <UiButton :icon="Plug" @click="choose">Load a plug-in…</UiButton>
      <UiButton primary submit>Done</UiButton>
    </template>
  </UiDialog>
</template>
