<script setup lang="ts">
import { ChevronsRight } from "@lucide/vue";
import { computed, ref, watch } from "vue";
import { clamp, formatNumber } from "../../../../core/base";
import UiButton from "../../../ui/UiButton.vue";
import { useDebugger } from "../session/context";

const props = defineProps<{ rows: number }>();
const debug = useDebugger();

const current = computed(() => debug.moment.value?.position.row ?? 0);
const typed = ref<number | "">(current.value);
watch(current, (row) => (typed.value = row));

/** What is being explained is most often known only once the row is over. */
function choose(): Promise<void> {
  const row =
    typed.value === "" ? current.value : clamp(Math.round(typed.value), 0, props.rows - 1);
  typed.value = row;
  return debug.go({ to: "row", row, end: debug.topic.value !== undefined });
}
</script>

<template>
  <label class="row chooser" :title="`The table’s rows count from 0 to ${formatNumber(rows - 1)}`">
    <span class="muted">Row</span>
    <input v-model.number="typed" type="number" min="0" :max="rows - 1" @change="choose" />
  </label>
  <UiButton
    quiet
    :icon="ChevronsRight"
    label="Go to the End of This Row"
    @click="debug.finishRow()"
  />
</template>

<style scoped>
.chooser {
  gap: 6px;
  margin-right: -6px;
}
input {
  width: auto;
  min-width: 76px;
  max-width: 120px;
  field-sizing: content;
}
</style>
