<script setup lang="ts">
import { X } from "@lucide/vue";
import { ref } from "vue";
import { useRemoval } from "../../../shell/undo";
import UiButton from "../../../ui/UiButton.vue";
import { useAtCursor, useDebugger } from "../session/context";

const { notes } = useDebugger();
const typed = ref("");
const { value: watches, error } = useAtCursor("debug.watch", () => ({
  expressions: notes.value.watches,
}));

function add(): void {
  if (typed.value !== "" && !notes.value.watches.includes(typed.value))
    notes.value.watches.push(typed.value);
  typed.value = "";
}

const remove = useRemoval(() => notes.value.watches);
</script>

<template>
  <p v-if="error" class="debug-note debug-error">{{ error }}</p>
  <p v-else-if="notes.watches.length === 0" class="debug-note">
    A watch is an expression, such as <code>price * 2</code>, worked out at each step.
  </p>
  <ul>
    <li v-for="each in watches" :key="each.expression">
      <div class="debug-row">
        <code class="truncate muted" :title="each.expression">{{ each.expression }}</code>
        <code class="truncate grow result" :title="'text' in each ? each.text : undefined">{{
          "text" in each ? each.text : ""
        }}</code>
        <UiButton
          class="debug-action"
          quiet
          small
          :icon="X"
          :label="`Stop watching ${each.expression}`"
          @click="remove(notes.watches.indexOf(each.expression), `the watch ${each.expression}`)"
        />
      </div>
      <p v-if="'error' in each" class="debug-note debug-error">{{ each.error }}</p>
    </li>
  </ul>
  <form class="debug-row add" @submit.prevent="add">
    <input
      v-model.trim="typed"
      class="grow mono debug-field"
      maxlength="10000"
      aria-label="Add a watch"
      placeholder="An expression, then Enter"
    />
  </form>
</template>

<style scoped>
.result {
  min-width: 30%;
}
.add {
  padding-block: 4px;
}
</style>
