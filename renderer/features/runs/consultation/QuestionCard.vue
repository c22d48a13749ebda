<script setup lang="ts">
import { computed, onMounted, ref, useId, useTemplateRef } from "vue";
import type { RunReport } from "../../../../main/ipc/calls/runs";
import UiButton from "../../../ui/UiButton.vue";
import { showValue } from "../results/showValue";
import { whatToType } from "../setup/describeSlot";
import ValueInput from "../setup/ValueInput.vue";

const MOST_BUTTONS = 6;

const props = defineProps<{ question: NonNullable<RunReport["question"]> }>();
const emit = defineEmits<{ answer: [answer: string | null]; jump: [line: number] }>();

const id = useId();
const card = useTemplateRef("card");
const typed = ref("");

const buttons = computed((): [title: string, answer: string][] | undefined => {
  const { type, domain } = props.question;
  if (type.kind === "boolean")
    return [
      ["Yes", "true"],
      ["No", "false"],
    ];
  if (!domain || domain.kind === "continuous" || domain.values.length > MOST_BUTTONS)
    return undefined;
  return domain.values.map((value) => [String(value), String(value)]);
});

const note = computed(() => {
  const { type, domain, fallback } = props.question;
  const parts = [
    !buttons.value && whatToType(type, domain),
    fallback !== null && `If you don’t know, ${showValue(fallback as string)} is assumed`,
  ];
  return parts.filter(Boolean).join(". ");
});

onMounted(() => card.value?.querySelector<HTMLElement>("input, select, button")?.focus());
</script>

<template>
  <form
    ref="card"
    class="card stack"
    :aria-labelledby="id"
    @submit.prevent="typed.trim() !== '' && emit('answer', typed)"
  >
    <h3 :id>{{ question.prompt }}</h3>
    <ValueInput
      v-if="!buttons"
      v-model="typed"
      :type="question.type"
      :domain="question.domain"
      blank=""
      :aria-labelledby="id"
      :aria-invalid="question.refusal !== undefined"
    />
    <p v-if="question.refusal" class="hint note error" role="alert">{{ question.refusal }}</p>
    <p v-else-if="note" class="hint note">{{ note }}</p>
    <div class="row wrap">
      <UiButton v-for="[title, answer] in buttons" :key="answer" @click="emit('answer', answer)">
        {{ title }}
      </UiButton>
      <UiButton v-if="!buttons" primary submit :disabled="typed.trim() === ''">Answer</UiButton>
      <UiButton quiet @click="emit('answer', null)">I don’t know</UiButton>
    </div>
    <details>
      <summary>Why do you ask?</summary>
      <p v-if="question.reasons.length === 0">
        Because <code>{{ question.name }}</code> is the goal, and no rule gives it.
      </p>
      <ol class="stack dense">
        <li v-for="(reason, at) in question.reasons" :key="at">
          <button type="button" class="link" @click="emit('jump', reason.line)">
            {{ reason.label ? `Rule ${reason.label}` : `The rule on line ${reason.line}` }}
          </button>
          needs <code>{{ question.reasons[at - 1]?.seeking ?? question.name }}</code> to find
          <code>{{ reason.seeking }}</code>{{
            at === question.reasons.length - 1 ? ", which is the goal." : "."
          }}
          <p v-if="reason.prompt ?? reason.comment" class="hint">
            {{ reason.prompt ?? reason.comment }}
          </p>
        </li>
      </ol>
    </details>
  </form>
</template>

<style scoped>
.card {
  background: var(--surface);
  overflow-wrap: anywhere;
}
.note {
  margin-top: -6px;
}
details[open] > summary {
  margin-bottom: 6px;
}
</style>
