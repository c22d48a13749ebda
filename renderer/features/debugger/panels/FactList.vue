<script setup lang="ts">
import { ChevronDown, ChevronRight } from "@lucide/vue";
import { computed, reactive, ref, watch } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import { quoteName } from "../../../../core/rules/language/syntax/names";
import UiButton from "../../../ui/UiButton.vue";
import { useAtCursor, useDebugger, usePageWindow } from "../session/context";
import PageButtons from "./PageButtons.vue";
import ValueRow from "./ValueRow.vue";

const debug = useDebugger();
const { moment, recorded } = debug;
const page = usePageWindow();
const classes = computed(() => recorded.value?.overview.classes ?? []);
const className = ref(classes.value.length === 1 ? classes.value[0].name : undefined);
const where = ref("");
const unfolded = reactive(new Set<number>());
const { value: facts, error } = useAtCursor("debug.facts", () => ({
  ...page.value,
  class: className.value,
  where: where.value,
}));

const example = computed(() => {
  const field = classes.value.find(({ name }) => name === className.value)?.fields.at(0);
  return field === undefined ? "Choose a class" : `${quoteName(field)} == …`;
});

watch(className, () => (where.value = ""));
watch([className, where], () => (page.value = { ...page.value, offset: 0 }));
// A replay of edited rules may have lost the class.
watch(
  classes,
  (now) => now.some(({ name }) => name === className.value) || (className.value = undefined),
);
</script>

<template>
  <p v-if="moment?.factCounts.length === 0" class="debug-note">
    Facts are the objects that pattern rules match. This ruleset declares no class of them.
  </p>
  <template v-else-if="moment">
    <div class="debug-row filter">
      <select v-model="className" class="debug-field" aria-label="Class">
        <option :value="undefined">All classes</option>
        <option v-for="each in moment.factCounts" :key="each.class" :value="each.class">
          {{ each.class }} ({{ formatNumber(each.count) }})
        </option>
      </select>
      <input
        v-model.lazy.trim="where"
        class="grow mono debug-field"
        maxlength="10000"
        aria-label="Only facts where"
        :placeholder="example"
        :disabled="!className"
        :aria-invalid="Boolean(error)"
        title="A condition over the fields, such as total > 100. Enter applies it."
      />
    </div>
    <p v-if="error" class="debug-note debug-error" role="alert">{{ error }}</p>
    <p v-else-if="facts?.total === 0" class="debug-note">
      {{
        where
          ? "No fact passes this condition at this step."
          : "There is no such fact at this step."
      }}
    </p>
    <ul v-else>
      <li v-for="{ id, title, fields } in facts?.items" :key="id">
        <div
          class="debug-row fact"
          :class="{
            changed: fields.some(({ was }) => was !== undefined),
            'debug-current': moment.position.facts?.some((fact) => fact.id === id),
          }"
        >
          <button
            class="row grow fold"
            :aria-expanded="unfolded.has(id)"
            @click="unfolded.delete(id) || unfolded.add(id)"
          >
            <component
              :is="unfolded.has(id) ? ChevronDown : ChevronRight"
              :size="13"
              class="muted"
              aria-hidden="true"
            />
            <span class="truncate title">{{ title }}</span>
            <code v-if="!unfolded.has(id)" class="truncate muted">{{
              fields.map(({ text }) => text).join(", ")
            }}</code>
          </button>
          <UiButton
            class="debug-action"
            quiet
            small
            :label="`Why is ${title} here?`"
            @click="debug.ask({ fact: id })"
            >Why?</UiButton
          >
        </div>
        <ul v-if="unfolded.has(id)" class="nested">
          <ValueRow
            v-for="value in fields"
            :key="value.name"
            :value
            :subject="{ fact: id, field: value.name }"
          />
        </ul>
      </li>
    </ul>
    <PageButtons v-if="!error" v-model="page" :total="facts?.total ?? 0" />
  </template>
</template>

<style scoped>
.filter {
  margin: 2px 0 4px;
}
.filter select {
  max-width: 50%;
}
.fact {
  padding-left: 8px;
}
.fold {
  gap: 4px;
}
.title {
  flex: none;
  max-width: 65%;
  margin-right: 4px;
}
.nested {
  padding-left: 14px;
}
</style>
