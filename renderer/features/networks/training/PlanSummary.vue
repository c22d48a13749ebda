<script setup lang="ts">
import { computed } from "vue";
import { countOf, formatNumber } from "../../../../core/base";
import type { KindForm, TrainingPreview } from "../../../../core/learning";
import { useTraining } from "./trainingStore";
import UiStat from "../../../ui/UiStat.vue";
import TrainingRemarks from "../TrainingRemarks.vue";

const props = defineProps<{ preview: TrainingPreview; kind?: KindForm }>();

const goal = computed(() => {
  const { task, targets, outputs } = props.preview;
  if (task === "classification")
    return `Classify ${targets[0]} into ${countOf(outputs, "class", "classes")}`;
  if (task === "multilabel") return `Choose among ${countOf(targets.length, "label")} for each row`;
  return `Estimate ${targets.length > 3 ? countOf(targets.length, "number") : targets.join(" and ")}`;
});
</script>

<template>
  <section class="card stack" aria-label="Plan">
    <h2>{{ goal }}</h2>
    <p v-if="preview.task === 'multilabel'" class="muted truncate">
      {{ preview.targets.join(", ") }}
    </p>
    <div class="fields">
      <UiStat
        label="Training rows"
        :value="formatNumber(preview.trainingRows)"
        :hint="`With ${countOf(preview.inputs.length, 'column')} each.`"
      />
      <UiStat :label="preview.kind" :value="preview.structure" :hint="kind?.structureHint" />
      <UiStat
        v-if="preview.recipe.algorithm !== 'auto'"
        label="Algorithm"
        :value="preview.recipe.algorithm"
        :hint="
          preview.recipe.epochs
            ? `Up to ${countOf(preview.recipe.epochs, 'epoch')}: passes over the rows.`
            : undefined
        "
      />
    </div>
    <TrainingRemarks :of="preview" :action-for="useTraining().actionFor" open>
      <p class="hint">To use one all the same, tick it under Learn from.</p></TrainingRemarks
    >
  </section>
</template>

<style scoped>
.fields {
  grid-template-columns: repeat(auto-fit, minmax(124px, 1fr));
}
</style>
