<script setup lang="ts">
import { ref } from "vue";
import type { NamedValue, Subject } from "../../../../core/rules";
import ProgressBar from "../../../ui/ProgressBar.vue";
import { messageOf } from "../../../ui/toasts";
import UiDialog from "../../../ui/UiDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { Debugger } from "../session/debugger";

const props = defineProps<{
  debug: Debugger;
  subject: Subject;
  value: NamedValue & { role?: string };
}>();
const emit = defineEmits<{ close: [] }>();

const { step: now, stopped } = props.debug.moment.value!.position;
const setAt = props.value.step !== null && props.value.step < now ? props.value.step : undefined;
const { value: held, text } = props.value;
const typed = ref(held === null ? "" : typeof held === "number" ? String(held) : text);
const step = ref(props.value.role === "input" || stopped === "end" ? (setAt ?? now) : now);
const error = ref<string>();
const { isRecording, session } = props.debug;

/** The dialog covers the status bar, so it is from here that a long replay is stopped. */
function cancel(): void {
  if (isRecording.value) session.end();
  emit("close");
}

async function submit(): Promise<void> {
  if (typed.value === "" || isRecording.value) return;
  const { subject } = props;
  const made = { step: step.value, value: typed.value };
  try {
    await props.debug.change(
      "variable" in subject
        ? { ...made, kind: "variable", variable: subject.variable }
        : { ...made, kind: "field", fact: subject.fact, field: subject.field! },
    );
    emit("close");
  } catch (thrown) {
    error.value = messageOf(thrown);
  }
}
</script>

<template>
  <UiDialog
    :title="`Change ${value.name}`"
    :width="420"
    action="Replay"
    :disabled="typed === ''"
    @close="cancel"
    @submit="submit"
  >
    <UiField
      label="New value"
      hint='Written as in a rule: 12, "gold", true, or null for unknown.'
      :error
    >
      <input v-model.trim="typed" class="mono" maxlength="10000" />
    </UiField>
    <UiField label="From">
      <select v-model="step">
        <option :value="now">This step ({{ now }})</option>
        <option v-if="setAt !== undefined" :value="setAt">
          The step that set it ({{ setAt }})
        </option>
      </select>
    </UiField>
    <ProgressBar v-if="isRecording" label="Replaying" />
  </UiDialog>
</template>
