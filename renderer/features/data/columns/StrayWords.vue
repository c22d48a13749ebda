<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../../core/base";
import type { ColumnInfo, Edit } from "../../../../core/data";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";

// Offers the choice that was left open at import, for one column after another.
const props = defineProps<{ columns: ColumnInfo[] }>();
const emit = defineEmits<{ edit: [edit: Edit] }>();

const undecided = computed(() => props.columns.filter(({ strayWords }) => strayWords?.length));
const words = computed(() =>
  undecided.value[0]
    .strayWords!.slice(0, 3)
    .map((word) => `“${word}”`)
    .join(", "),
);
const choose = (type: "number" | "text"): void =>
  emit("edit", { kind: "type", column: undecided.value[0].name, type, strayAsMissing: true });
</script>

<template>
  <UiNotice v-if="undecided.length > 0" tone="warning">
    <div class="row wrap">
      <p class="message">
        <b>{{ undecided[0].name }}</b> holds numbers, but also words such as {{ words }}. A model
        cannot use it until you correct them or choose.
        <template v-if="undecided.length > 1">
          The same goes for {{ countOf(undecided.length - 1, "other column") }}.
        </template>
      </p>
      <div class="row wrap">
        <UiButton small @click="choose('number')">Treat them as missing</UiButton>
        <UiButton small @click="choose('text')">Keep as text</UiButton>
      </div>
    </div>
  </UiNotice>
</template>

<style scoped>
.message {
  flex: 1 1 320px;
}
</style>
