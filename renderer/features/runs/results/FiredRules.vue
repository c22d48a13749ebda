<script setup lang="ts">
import { ChevronDown, ChevronUp } from "@lucide/vue";
import { computed, nextTick, ref, useTemplateRef, watch } from "vue";
import { formatNumber } from "../../../../core/base/numberText";
import type { RunReport } from "../../../../main/ipc/calls/runs";

const PAGE = 50;
const MOST_WITHOUT_FILTER = 12;

type Rule = RunReport["rules"][number];

// The slot shows under the rule that is `asked` about. `cycles` is how many rows ran.
const props = defineProps<{ rules: Rule[]; cycles: number }>();
const asked = defineModel<string | undefined>({ required: true });
const emit = defineEmits<{ jump: [line: number] }>();

const limit = ref(PAGE);
const filter = ref("");
/** Rules without labels that share a line share a name, which stands for the first of them. */
const listed = computed(() => {
  const names = new Set<string>();
  return props.rules.filter(
    ({ name, isListed }) => isListed && !names.has(name) && names.add(name),
  );
});
const firedCount = computed(() => listed.value.filter(({ fired }) => fired > 0).length);
const isLong = computed(() => listed.value.length > MOST_WITHOUT_FILTER);

/** In a long list those that fired come first, so that they show however many rules there are. */
const matching = computed(() => {
  if (!isLong.value) return listed.value;
  const wanted = filter.value.toLowerCase();
  return listed.value
    .filter(({ name }) => name.toLowerCase().includes(wanted))
    .sort((a, b) => Math.sign(b.fired) - Math.sign(a.fired));
});
const shown = computed(() => {
  const page = matching.value.slice(0, limit.value);
  const open = props.rules.find(({ name }) => name === asked.value);
  return open && !page.includes(open) ? [open, ...page] : page;
});

const questionFor = ({ fired }: Rule): string => (fired < props.cycles ? "Why not?" : "Why?");

// A link in one rule's answer may lead to another's, and takes the focus away with it.
const list = useTemplateRef("list");
watch(asked, async () => {
  await nextTick();
  if (document.activeElement === document.body)
    list.value?.querySelector<HTMLElement>("[aria-expanded=true]")?.focus();
});
</script>

<template>
  <section v-if="shown.length > 0 || isLong" aria-label="Rules fired">
    <h3 class="row">
      Rules fired
      <span class="hint number"
        >{{ formatNumber(firedCount) }} of {{ formatNumber(listed.length) }}</span
      >
    </h3>
    <p class="hint">A rule fires when it holds and its turn comes.</p>
    <input
      v-if="isLong"
      v-model.trim="filter"
      type="search"
      aria-label="Find a rule"
      placeholder="Find a rule"
    />
    <ul ref="list">
      <li v-for="rule in shown" :key="rule.name">
        <div class="row line">
          <button
            class="row rule hoverable"
            :class="{ muted: rule.fired === 0 }"
            :title="`Go to line ${rule.line}`"
            @click="emit('jump', rule.line)"
          >
            <span class="truncate grow">{{ rule.name }}</span>
            <span v-if="rule.fired > 0" class="badge accent number"
              >{{ formatNumber(rule.fired) }}×</span
            >
            <span v-else class="hint">did not fire</span>
          </button>
          <button
            class="row link fine ask"
            :aria-label="`${questionFor(rule)} ${rule.name}`"
            :aria-expanded="asked === rule.name"
            @click="asked = asked === rule.name ? undefined : rule.name"
          >
            {{ questionFor(rule) }}
            <component
              :is="asked === rule.name ? ChevronUp : ChevronDown"
              :size="13"
              aria-hidden="true"
            />
          </button>
        </div>
        <slot v-if="asked === rule.name" />
      </li>
    </ul>
    <p v-if="isLong && matching.length === 0" class="hint">No rule has this in its name.</p>
    <button v-if="matching.length > limit" class="link" @click="limit *= 4">Show more</button>
  </section>
</template>

<style scoped>
input {
  width: 100%;
  margin-top: 6px;
}
ul {
  margin-top: 4px;
}
li {
  scroll-margin: 8px;
}
.line {
  gap: 0;
  margin: 0 -8px;
}
.line > button {
  height: 26px;
  padding: 0 8px;
  border-radius: var(--radius);
}
.rule {
  flex: 1;
  text-align: left;
}
.ask {
  flex: none;
  gap: 2px;
  justify-content: flex-end;
  width: 88px;
  white-space: nowrap;
}
</style>
