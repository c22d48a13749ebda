<script setup lang="ts">
import { computed, ref } from "vue";
import { formatPercent, showNumber } from "../../../../core/base";
import UiButton from "../../../ui/UiButton.vue";
import UiField from "../../../ui/UiField.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import UiStat from "../../../ui/UiStat.vue";
import { useLatest } from "../../../ui/useLatest";
import ShareBar from "../ShareBar.vue";
import ModelCard from "../model/ModelCard.vue";
import { useOpenModel } from "../model/openModel";
import ReasonsCard from "./ReasonsCard.vue";

const MOST_SHOWN = 120;

defineEmits<{ score: [] }>();

const { session, version, summary } = useOpenModel();
const typical = (): string[] =>
  summary.value.typical.map(([, value, decimal]) =>
    typeof value === "number" ? showNumber(value).replace(".", decimal) : value,
  );
const values = ref(typical());
const filter = ref("");
const explained = ref<string>();

const fields = computed(() => {
  const inputs = new Map(summary.value.inputs.map((input) => [input.name, input]));
  const all = summary.value.typical.map(([name, , decimal], at) => ({
    name,
    at,
    decimal,
    input: inputs.get(name),
  }));
  return all
    .filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()))
    .slice(0, MOST_SHOWN);
});

const { value: answer, error } = useLatest(
  () => ({
    model: version.value,
    values: values.value.map((value) => (value.trim() === "" ? null : value)),
    explained: summary.value.scoreNames.find((name) => name === explained.value),
  }),
  (input) => session.call("networks.predict", input),
);

function hintOf({ input, at, decimal }: (typeof fields.value)[number]): string | undefined {
  if (input?.type !== "number" || input.span) return undefined;
  const typed = parseFloat(values.value[at].replace(decimal, "."));
  // As it would be typed, which also suits a year.
  const range = [input.min, input.max]
    .map((end) => showNumber(end).replace(".", decimal))
    .join(" to ");
  return typed < input.min || typed > input.max ? `Outside what it learnt from: ${range}` : range;
}

const MOST_SCORES = 14;

const output = computed(() => summary.value.output);
const scores = computed(() => Object.entries(answer.value?.scores ?? {}));
const best = computed(() => scores.value.toSorted((a, b) => b[1] - a[1]).slice(0, MOST_SCORES));
const chosen = computed(() => [answer.value?.prediction].flat().map(String));
const cutoff = computed(() => {
  if (output.value.task !== "classification") return undefined;
  if (output.value.costs) return "The answer is the one that costs least on average.";
  if (!output.value.positive) return undefined;
  const { classes, positive } = output.value;
  return `The cut-off makes it ${classes[positive.index]} from ${formatPercent(positive.cutoff)} on.`;
});
</script>

<template>
  <div class="scroll padded what-if">
    <ModelCard
      title="What if"
      hint="Starts from a typical row. Change a value, or clear it to leave it unknown."
    >
      <template #controls
        ><UiButton quiet small @click="values = typical()">Reset</UiButton></template
      >
      <input
        v-if="values.length > MOST_SHOWN"
        v-model="filter"
        type="search"
        aria-label="Filter the columns"
        :placeholder="`Filter ${values.length} columns`"
      />
      <div class="fields">
        <UiField
          v-for="field in fields"
          :key="field.name"
          :label="field.name"
          :hint="hintOf(field)"
        >
          <select v-if="field.input?.type === 'category'" v-model="values[field.at]">
            <option value="">Unknown</option>
            <option
              v-for="category in field.input.categories"
              :key="category"
              :value="field.input.numeric ? category.replace('.', field.decimal) : category"
            >
              {{ category }}
            </option>
          </select>
          <input v-else v-model="values[field.at]" placeholder="Unknown" />
        </UiField>
      </div>
    </ModelCard>
    <div class="stack answer">
      <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
      <section v-else-if="answer" class="card stack" aria-label="Prediction" aria-live="polite">
        <template v-if="output.task === 'regression'">
          <UiStat
            v-for="[name, value] in scores"
            :key="name"
            :label="`Predicted ${name}`"
            :value="showNumber(value)"
          />
        </template>
        <template v-else>
          <UiStat
            :label="`Predicted ${output.task === 'classification' ? output.target : 'labels'}`"
            :value="chosen.join(', ') || 'None'"
          />
          <ul aria-label="Scores">
            <ShareBar
              v-for="[name, score] in best"
              :key="name"
              :name="name"
              :share="score"
              :value="output.task === 'classification' ? formatPercent(score) : score.toFixed(3)"
              :faint="!chosen.includes(name)"
            />
          </ul>
          <p v-if="cutoff" class="hint">{{ cutoff }}</p>
        </template>
        <UiNotice v-if="answer.filledIn.length > 0"
          >Filled in with typical values:
          {{ answer.filledIn.map(({ column }) => column).join(", ") }}.</UiNotice
        >
      </section>
      <ReasonsCard
        v-if="answer && !error"
        v-model="explained"
        :explanation="answer.explanation"
        :score-names="summary.scoreNames"
      />
      <ModelCard
        title="Many rows at once"
        hint="Makes a copy of a table with the predictions beside its rows."
      >
        <p><UiButton @click="$emit('score')">Score a table…</UiButton></p>
      </ModelCard>
    </div>
  </div>
</template>

<style scoped>
.what-if {
  display: grid;
  grid-template-columns: minmax(0, 760px) clamp(300px, 36%, 420px);
  gap: 12px;
  align-items: start;
}
.answer {
  position: sticky;
  top: 0;
}
</style>
