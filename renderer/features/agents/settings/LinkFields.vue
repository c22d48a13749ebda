<script setup lang="ts">
import type { Link } from "../../../../core/agents";
import LazyInput from "../../../ui/LazyInput.vue";
import UiField from "../../../ui/UiField.vue";

// A link to a ruleset can call one of its blocks in place of passing rows.
const link = defineModel<Link>({ required: true });

function setAction(action: string): void {
  const { from, to } = link.value;
  link.value = action ? { ...link.value, action } : { from, to };
}
</script>

<template>
  <UiField
    label="Block to call"
    hint="In place of a cycle. Its parameters are filled from the row by name."
  >
    <LazyInput :text="link.action ?? ''" placeholder="None" @commit="setAction($event.trim())" />
  </UiField>
  <template v-if="link.action">
    <UiField label="Only when" hint="A field that is true or false.">
      <LazyInput
        :text="link.when ?? ''"
        placeholder="Every row"
        @commit="link.when = $event.trim() || undefined"
      />
    </UiField>
    <UiField label="Reply to" hint="A block of the sender, which gets the result.">
      <LazyInput
        :text="link.replyAction ?? ''"
        placeholder="None"
        @commit="link.replyAction = $event.trim() || undefined"
      />
    </UiField>
  </template>
</template>
