<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from "vue";
import type { ExportPlace, PlaceOffer } from "../../../core/usecases";
import { FORMATS } from "./wording";

const props = defineProps<{
  places: PlaceOffer[];
  disabled: boolean;
}>();
const chosen = defineModel<ExportPlace | "reckon" | undefined>({ required: true });

// The list comes after its dialog has opened, which left the focus on a button.
const list = useTemplateRef("list");
onMounted(() => list.value?.querySelector<HTMLElement>(":checked")?.focus());

const entries = computed(() => [
  ...props.places.map(({ place, title, options, refusal }) => ({
    place,
    title,
    refusal: refusal?.message,
    note: FORMATS[options.format!].brief,
  })),
  {
    place: "reckon",
    title: "The reckon command",
    refusal: undefined,
    note: "Where Reckon is installed",
  },
]);
</script>

<template>
  <fieldset ref="list" class="stack snug" :disabled>
    <legend>Where will it run?</legend>
    <label
      v-for="{ place, title, note, refusal } in entries"
      :key="place"
      class="choice-card row"
      :title="refusal"
    >
      <input v-model="chosen" type="radio" name="place" :value="place" />
      <span class="grow words">
        <span class="row">
          <span class="medium grow" :class="{ muted: refusal }">{{ title }}</span>
          <span v-if="refusal" class="badge warning">Cannot</span>
        </span>
        <span class="hint truncate">{{ note }}</span>
      </span>
    </label>
  </fieldset>
</template>

<style scoped>
fieldset {
  min-width: 0;
}
legend {
  margin-bottom: 6px;
}
.choice-card {
  padding: 6px 10px;
}
.words {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}
</style>
