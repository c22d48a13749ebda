<script
  setup
  lang="ts"
  generic="File extends { what: string; name: string; write(path: string): Promise<void> }"
>
import { Check, Download } from "@lucide/vue";
import { reactive, ref } from "vue";
import { call } from "../../ipc/gateway";
import { messageOf } from "../../ui/toasts";
import UiButton from "../../ui/UiButton.vue";
import UiNotice from "../../ui/UiNotice.vue";

// The files that the command needs. The slot gets `nameOf`, for code that uses them as they were saved.
defineProps<{ files: File[] }>();
const emit = defineEmits<{ saved: [] }>();

const savedAs = reactive(new Map<string, string>());
const error = ref<string>();
const nameOf = (file: File): string => savedAs.get(file.what) ?? file.name;

async function save(file: File): Promise<void> {
  const filters = [{ name: file.what, extensions: [file.name.split(".").at(-1)!] }];
  const chosen = await call("files.chooseSave", { title: "Export", name: nameOf(file), filters });
  if (!chosen) return;
  error.value = undefined;
  try {
    await file.write(chosen.path);
    savedAs.set(file.what, chosen.name);
    emit("saved");
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
}
</script>

<template>
  <ul class="framed divided" aria-label="Files">
    <li v-for="file in files" :key="file.what" class="row">
      <code class="truncate">{{ nameOf(file) }}</code>
      <span class="hint truncate grow">{{ file.what }}</span>
      <span v-if="savedAs.has(file.what)" class="badge good row" role="status">
        <Check :size="12" aria-hidden="true" /> Saved
      </span>
      <UiButton :icon="Download" :label="`Save ${nameOf(file)}`" @click="save(file)"
        >Save…</UiButton
      >
    </li>
  </ul>
  <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
  <slot :name-of="nameOf" />
</template>

<style scoped>
li {
  padding: 6px 6px 6px 12px;
}
.badge {
  gap: 3px;
}
</style>
