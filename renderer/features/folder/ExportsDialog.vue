<script setup lang="ts">
import { ref } from "vue";
import type { Export } from "../../../main/folder/folderSchema";
import UiDialog from "../../ui/UiDialog.vue";

const props = defineProps<{ name: string; present: Export[]; made: Export[] }>();
const emit = defineEmits<{ close: [changes?: { add: string[]; drop: string[] }] }>();

const all = [...props.present, ...props.made];
const present = props.present.map(({ out }) => out);
const ticked = ref([...present]);

function describe({ table, model, rules, dialect, check }: Export): string {
  const subject = table ? `table ${table}` : model ? `model ${model}` : `ruleset ${rules}`;
  return `The ${subject}${dialect ? `, for ${dialect}` : ""}${check ? ", with a check" : ""}`;
}

function submit(): void {
  const add = ticked.value.filter((out) => !present.includes(out));
  emit("close", { add, drop: present.filter((out) => !ticked.value.includes(out)) });
}
</script>

<template>
  <UiDialog
    :title="`Exports of ${name}`"
    :width="560"
    action="Write to the folder"
    :disabled="all.length === 0"
    @close="emit('close')"
    @submit="submit"
  >
    <p v-if="all.length === 0">
      There are none yet. Export a model, a ruleset or a whole table once, and it is offered here.
    </p>
    <template v-else>
      <p>Each build keeps the ticked files up to date, in <code>exports/</code>.</p>
      <ul class="well divided">
        <li v-for="each in all" :key="each.out">
          <label class="row">
            <input v-model="ticked" type="checkbox" :value="each.out" />
            <span class="grow medium breaks">{{ each.out }}</span>
            <span class="muted truncate">{{ describe(each) }}</span>
          </label>
        </li>
      </ul>
    </template>
  </UiDialog>
</template>

<style scoped>
label {
  padding: 6px 10px;
}
.muted {
  max-width: 60%;
}
</style>
