<script setup lang="ts">
import { ChevronDown, ChevronRight } from "@lucide/vue";
import { reactive, ref, watch } from "vue";
import { formatNumber } from "../../../ui/numbers";
import UiButton from "../../../ui/UiButton.vue";
import { useAtCursor, useDebugger, usePageWindow } from "../session/context";
import PageButtons from "./PageButtons.vue";
import ValueRow from "./ValueRow.vue";

const debug = useDebugger();
const { moment } = debug;
const page = usePageWindow();
const className = ref<string>();
const where = ref("");
const unfolded = reactive(new Set<number>());
const { value: facts, error } = useAtCursor(
  () => ({ ...page.value, class: className.value, where: where.value }),
  (wanted) => debug.session.call("debug.facts", wanted),
);

watch(className, () => (where.value = ""));
</script>

<template>
  <p v-if="moment?.factCounts.length === 0" class="debug-note">
    This ruleset has no classes, so its working memory is empty.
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
        v-if="className"
        v-model.lazy.trim="where"
        class="grow mono debug-field"
        maxlength="10000"
        aria-label="Only facts where"
        placeholder="where…"
        title="A condition over the fields, such as total > 100"
      />
    </div>
    <p v-if="error" class="debug-note debug-error">{{ error }}</p>
    <p v-else-if="facts?.total === 0" class="debug-note">There is no such fact at this step.</p>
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
    <PageButtons v-model="page" :total="facts?.total ?? 0" />
  </template>
</template>

<style scoped>
.filter {
  margin: 2px 0 4px;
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
.changed {
  background: var(--warning-soft);
}
.nested {
  padding-left: 14px;
}
</style>
