<script setup lang="ts">
import { computed } from "vue";
import { describeNotice, type Notice } from "../../../../core/base";
import UiNotice from "../../../ui/UiNotice.vue";
import { usePlugins } from "../plugins/plugins";

const props = defineProps<{ fault: Notice }>();
const emit = defineEmits<{ jump: [line: number, column?: number] }>();

/** A fault that names a file is in a table or a plug-in, not in the rules. */
const line = computed(() => (props.fault.place.file ? undefined : props.fault.place.line));
const message = computed(() => {
  const { place } = props.fault;
  const fault = { ...props.fault, place: line.value ? { row: place.row } : place };
  const text = describeNotice(fault);
  return place.file ? text : text[0].toUpperCase() + text.slice(1);
});
const concernsPlugins = computed(
  () =>
    props.fault.code === "plugin" ||
    props.fault.remedies.some(({ options = {} }) => "functions" in options || "engines" in options),
);
</script>

<template>
  <UiNotice tone="error">
    <p>{{ message }}</p>
    <p class="row links">
      <button v-if="line" class="link" @click="emit('jump', line, fault.place.column)">
        Go to line {{ line }}
      </button>
      <slot />
      <button v-if="concernsPlugins" class="link" @click="usePlugins().manage()">Plug-ins…</button>
    </p>
  </UiNotice>
</template>

<style scoped>
.links {
  gap: 16px;
}
</style>
