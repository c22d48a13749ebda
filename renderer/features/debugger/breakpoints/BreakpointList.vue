<script setup lang="ts">
import { Plus, X } from "@lucide/vue";
import type { Breakpoint, Digest } from "../../../../core/rules";
import { openDialog } from "../../../ui/dialogs";
import { useRemoval } from "../../../shell/undo";
import UiButton from "../../../ui/UiButton.vue";
import { useDebugger } from "../session/context";
import { describeBreakpoint } from "../words";
import BreakpointDialog from "./BreakpointDialog.vue";

const props = defineProps<{ digest?: Digest }>();
const { notes, moment, breakpointProblems } = useDebugger();

async function edit(breakpoint?: Breakpoint): Promise<void> {
  if (props.digest)
    await openDialog(BreakpointDialog, { notes: notes.value, digest: props.digest, breakpoint });
}
const remove = useRemoval(() => notes.value.breakpoints);
</script>

<template>
  <p v-if="notes.breakpoints.length === 0" class="debug-note">
    Continue stops at a breakpoint. To set one, click left of a line number, or press F9.
  </p>
  <ul>
    <li
      v-for="(breakpoint, at) in notes.breakpoints"
      :key="at"
      :class="{ 'debug-current': moment?.position.breakpoint === at }"
    >
      <div class="debug-row">
        <input
          type="checkbox"
          :checked="!breakpoint.disabled"
          :aria-label="`Stop at ${describeBreakpoint(breakpoint)}`"
          @change="breakpoint.disabled = !breakpoint.disabled"
        />
        <button class="grow truncate" title="Edit" @click="edit(breakpoint)">
          {{ describeBreakpoint(breakpoint) }}
        </button>
        <UiButton
          class="debug-action"
          quiet
          small
          :icon="X"
          :label="`Remove ${describeBreakpoint(breakpoint)}`"
          @click="remove(at, 'a breakpoint')"
        />
      </div>
      <p v-if="breakpointProblems[at]" class="debug-note debug-error">
        {{ breakpointProblems[at] }}
      </p>
    </li>
  </ul>
  <p class="debug-row">
    <UiButton quiet small :icon="Plus" :disabled="!digest" @click="edit()"
      >Add breakpoint…</UiButton
    >
  </p>
</template>
