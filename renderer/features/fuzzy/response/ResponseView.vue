<script setup lang="ts">
import { computed, reactive, ref, useId } from "vue";
import { type Ruleset, shapeOfBlock, type Variable } from "../../../../core/rules";
import { useSession } from "../../../ipc/work";
import FetchError from "../../../ui/FetchError.vue";
import ProgressBar from "../../../ui/ProgressBar.vue";
import { useLatest } from "../../../ui/useLatest";
import { canHold, type Held, usualValue } from "./held";
import HeldInput from "./HeldInput.vue";
import ResponsePlot from "./ResponsePlot.vue";

// `text` runs ahead of `ruleset` while a curve is being dragged.
const props = defineProps<{ ruleset: Ruleset; text: string }>();

/** By name, so that a choice outlives edits. A `second` of "" asks for a curve. */
const wanted = ref<{ block?: string; output?: string; first?: string; second?: string }>({});
const id = useId();
const chosenValues = reactive(new Map<string, Held>());

const pick = <Item extends { name: string }>(items: Item[], name?: string): Item | undefined =>
  items.find((item) => item.name === name) ?? items.at(0);

const choices = computed(() => {
  const { ruleset } = props;
  const blocks = ruleset.blocks.filter(({ engine }) => engine === "Fuzzy");
  const block = pick(blocks, wanted.value.block);
  const shape = block ? shapeOfBlock(ruleset, block) : { inputs: [], outputs: [] };
  const [inputs, outputs] = [shape.inputs, shape.outputs].map((indices) =>
    indices.map((index) => ruleset.variables[index]),
  );
  const firsts = inputs.filter(({ fuzzy }) => fuzzy);
  const first = pick(firsts, wanted.value.first);
  const seconds = firsts.filter((input) => input !== first);
  const second = wanted.value.second === "" ? undefined : pick(seconds, wanted.value.second);
  const output = pick(outputs, wanted.value.output);
  const held = inputs.filter((input) => input !== first && input !== second && canHold(input));
  const fields = [
    { key: "block", label: "Block", options: blocks, chosen: block, least: 2 },
    { key: "output", label: "Output", options: outputs, chosen: output, least: 2 },
    { key: "first", label: "Across", options: firsts, chosen: first, least: 2 },
    { key: "second", label: "Up", options: seconds, chosen: second, least: 1 },
  ] as const;
  return {
    block,
    output,
    first,
    second,
    held,
    fields: fields.filter((it) => it.options.length >= it.least),
  };
});

const heldKey = ({ name, type }: Variable): string => `${type.kind} ${name}`;

function heldAt(variable: Variable): Held {
  const chosen = chosenValues.get(heldKey(variable));
  return chosen === undefined ? usualValue(variable) : chosen;
}

const request = computed(() => {
  const { block, output, first, second, held } = choices.value;
  if (!block || !output || !first) return undefined;
  return {
    text: props.text,
    block: block.name,
    output: output.name,
    axes: second ? [first.name, second.name] : [first.name],
    held: held.map((input): [string, Held] => [input.name, heldAt(input)]),
  };
});

const session = useSession();
const fetched = useLatest(
  () => request.value,
  (input) => session.call("fuzzy.response", input),
);
const { value: response, error, busy } = fetched;
</script>

<template>
  <section class="stack tight" aria-label="Response">
    <p v-if="request" class="hint">
      What the rules make of {{ request.output }} as {{ request.axes.join(" and ") }}
      {{ request.axes.length > 1 ? "vary" : "varies" }}.
    </p>
    <p v-else class="hint">
      Write a rule that tests one fuzzy variable and concludes another, to see how they relate.
    </p>
    <div v-if="choices.fields.length > 0" class="row wrap choices">
      <div v-for="{ key, label, options, chosen } in choices.fields" :key="key" class="row">
        <label class="hint" :for="`${id}-${key}`">{{ label }}</label>
        <select
          :id="`${id}-${key}`"
          :value="chosen?.name ?? ''"
          @change="wanted[key] = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="{ name } in options" :key="name" :value="name">{{ name }}</option>
          <option v-if="key === 'second'" value="">{{ choices.output?.name }} (a curve)</option>
        </select>
      </div>
    </div>
    <FetchError v-if="error" :of="fetched" />
    <ResponsePlot v-else-if="response" :response="response" :aria-busy="busy" />
    <ProgressBar v-else-if="busy" label="Working out the response" />
    <fieldset v-if="request && choices.held.length > 0">
      <legend class="hint">Held at</legend>
      <HeldInput
        v-for="input in choices.held"
        :key="input.name"
        :variable="input"
        :model-value="heldAt(input)"
        @update:model-value="chosenValues.set(heldKey(input), $event)"
      />
    </fieldset>
  </section>
</template>

<style scoped>
.choices {
  gap: 8px 12px;
}
.choices > * {
  flex: auto;
}
select {
  flex: auto;
  field-sizing: content;
}
</style>
