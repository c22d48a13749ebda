<script setup lang="ts">
import { Copy } from "@lucide/vue";
import { call } from "../ipc/gateway";
import { showToast } from "./toasts";
import UiButton from "./UiButton.vue";

// With `fills`, it takes the room that is left in its column.
const props = defineProps<{ code: string; label: string; fills?: boolean }>();

async function copy(): Promise<void> {
  await call("app.copy", { text: props.code });
  showToast("Copied");
}
</script>

<template>
  <div class="snippet" :class="{ fills }">
    <pre class="well" tabindex="0" role="group" :aria-label="label">{{ code }}</pre>
    <UiButton class="copy" small :icon="Copy" label="Copy the code" @click="copy" />
  </div>
</template>

<style scoped>
.snippet {
  position: relative;
}
pre {
  max-height: 280px;
  padding: 10px 44px 10px 12px;
  overflow: auto;
}
.fills {
  flex: 1 0 160px;
}
.fills pre {
  position: absolute;
  inset: 0;
  max-height: none;
}
.copy {
  position: absolute;
  top: 7px;
  right: 16px;
}
</style>
