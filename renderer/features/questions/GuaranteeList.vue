<script setup lang="ts">
import { Plus } from "@lucide/vue";
import { computed } from "vue";
import SentenceText from "../../ui/SentenceText.vue";
import UiButton from "../../ui/UiButton.vue";
import ExampleInputs from "./ExampleInputs.vue";
import QuestionNotices from "./QuestionNotices.vue";
import QuestionState from "./QuestionState.vue";
import type { Guarantees, Standing } from "./useGuarantees";

const BADGES: Record<Standing, { title: string; tone?: string; meaning?: string }> = {
  proved: { title: "proved", tone: "good", meaning: "It holds for all possible inputs." },
  unproved: { title: "not proved", tone: "warning", meaning: "Nothing was found that breaks it." },
  broken: { title: "broken", tone: "bad", meaning: "A real run breaks it." },
  checking: { title: "checking" },
  unchecked: { title: "not checked" },
};

const props = defineProps<{ guarantees: Guarantees; canAdd: boolean; hasErrors: boolean }>();
const emit = defineEmits<{ add: []; jump: [line: number] }>();

const { list, question } = props.guarantees;
const { answer } = question;
/** A proof then holds for these facts only, as its summary says. */
const hasFacts = computed(() =>
  answer.value?.sources.some(({ role }) => role.startsWith("facts ")),
);
const isInDoubt = computed(() => list.value.some(({ standing }) => standing === "unproved"));
</script>

<template>
  <section class="stack dense" aria-label="Guarantees">
    <div class="row">
      <h3 class="grow">Guarantees</h3>
      <UiButton small quiet :icon="Plus" :disabled="!canAdd" @click="emit('add')">
        Add a guarantee…
      </UiButton>
    </div>
    <p v-if="list.length === 0" class="muted">
      A guarantee holds for all possible inputs, such as “nobody under 18 is accepted”. It is
      checked after each edit.
    </p>
    <template v-else>
      <ul>
        <li
          v-for="({ name, text, line, standing, result }, at) in list"
          :key="at"
          class="stack snug breaks"
        >
          <p class="row">
            <button
              class="grow truncate medium name"
              :title="`Go to line ${line}`"
              @click="emit('jump', line)"
            >
              {{ name }}
            </button>
            <span class="badge" :class="BADGES[standing].tone" :title="BADGES[standing].meaning">
              {{ BADGES[standing].title }}
            </span>
          </p>
          <code class="muted">{{ text }}</code>
          <SentenceText
            v-if="result && (standing !== 'proved' || hasFacts)"
            class="fine"
            :sentence="result.summary"
          />
          <template v-if="result?.inputs">
            <ExampleInputs :inputs="result.inputs" />
            <p class="fine">
              <button
                class="link"
                :aria-label="`Debug the counterexample of ${name}`"
                @click="guarantees.debug(result)"
              >
                Debug the counterexample
              </button>
            </p>
          </template>
        </li>
      </ul>
      <p v-if="hasErrors" class="hint">They are checked once the errors in the rules are mended.</p>
      <QuestionState :question label="Checking the guarantees" @retry="guarantees.check()" />
      <QuestionNotices
        v-if="answer"
        :notices="answer.notices"
        :is-unfinished="isInDoubt"
        @retry="guarantees.check"
      />
    </template>
  </section>
</template>

<style scoped>
li {
  padding: 6px 0;
  border-top: 1px solid var(--border);
}
.name {
  text-align: left;
}
.name:hover {
  text-decoration: underline;
}
</style>
