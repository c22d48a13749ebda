<script setup lang="ts">
import { computed } from "vue";
import { type Detected, FORMAT_NAMES, FORMATS, type ReadOptions } from "../../../../core/data";
import LazyInput from "../../../ui/LazyInput.vue";
import UiField from "../../../ui/UiField.vue";
import { ORDER_TITLES } from "../words";

// Shows what was detected. Changing a setting overrules that one, and the rest are detected again.
const props = defineProps<{
  options: ReadOptions;
  detected?: Partial<Detected>;
  isFile: boolean;
  /** For a file that is followed: what its lines are. The agent has its own choice of format. */
  linesOf?: "delimited" | "json" | "log";
}>();
const emit = defineEmits<{ change: [options: ReadOptions] }>();

type Key = "format" | "sheet" | "encoding" | "delimiter" | "decimal" | "dateOrder";
type Entries = [value: string, title: string][];

const FORMAT_TITLES: Entries = FORMAT_NAMES.map((name) => [name, FORMATS[name].title]);
const ENCODINGS: Entries = [
  ["utf-8", "UTF-8"],
  ["utf-16le", "UTF-16"],
  ["utf-16be", "UTF-16, big-endian"],
  ["windows-1252", "Western (1252)"],
  ["cp850", "Western, DOS (850)"],
  ["macintosh", "Western, Mac"],
  ["windows-1250", "Central European (1250)"],
  ["iso-8859-2", "Central European (Latin-2)"],
  ["cp852", "Central European, DOS (852)"],
  ["windows-1257", "Baltic (1257)"],
  ["windows-1254", "Turkish (1254)"],
  ["windows-1253", "Greek (1253)"],
  ["windows-1251", "Cyrillic (1251)"],
  ["koi8-r", "Cyrillic (KOI8-R)"],
  ["cp866", "Cyrillic, DOS (866)"],
  ["windows-1255", "Hebrew (1255)"],
  ["windows-1256", "Arabic (1256)"],
  ["cp874", "Thai (874)"],
  ["cp932", "Japanese (Shift JIS)"],
  ["euc-jp", "Japanese (EUC-JP)"],
  ["cp949", "Korean (EUC-KR)"],
  ["gb18030", "Chinese (GB 18030)"],
  ["big5", "Chinese (Big5)"],
];
const DELIMITERS: Entries = [
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Bar"],
  [" ", "Spaces"],
  [":", "Colon"],
];
const DECIMALS: Entries = [
  [".", "Point (1,234.5)"],
  [",", "Comma (1.234,5)"],
];

const now = computed(() => ({ ...props.detected, ...props.options }));
// A log, like JSON, has no separator and no header.
const format = computed(
  () =>
    (props.linesOf === "log" ? "json" : props.linesOf) ??
    now.value.format ??
    (now.value.sheet ? "xlsx" : "delimited"),
);

const lists = computed(() => {
  const sheets = (props.detected?.sheets ?? []).map((name): Entries[0] => [name, name]);
  const isTyped = ["arff", "parquet", "arrow"].includes(format.value);
  const all: [Key, string, Entries, boolean][] = [
    ["format", "Format", FORMAT_TITLES, props.isFile && !props.linesOf],
    ["sheet", "Sheet", sheets, format.value === "xlsx"],
    ["encoding", "Encoding", ENCODINGS, props.isFile && !FORMATS[format.value].isBinary],
    ["delimiter", "Separator", DELIMITERS, format.value === "delimited"],
    ["decimal", "Decimal mark", DECIMALS, !isTyped],
    ["dateOrder", "Date order", Object.entries(ORDER_TITLES), !isTyped],
  ];
  return all.flatMap(([key, label, entries, applies]) => {
    const value = now.value[key] ?? "";
    const isListed = value === "" || entries.some(([each]) => each === value);
    return applies
      ? { key, label, value, entries: isListed ? entries : [...entries, [value, value]] }
      : [];
  });
});

function set<Name extends keyof ReadOptions>(key: Name, value: ReadOptions[Name] | ""): void {
  if (JSON.stringify(props.options[key] ?? "") === JSON.stringify(value)) return;
  const others = Object.entries(props.options).filter(([name]) => name !== key);
  emit("change", Object.fromEntries(value === "" ? others : [...others, [key, value]]));
}

const fieldOf = (event: Event): HTMLInputElement => event.target as HTMLInputElement;

function setLine(key: "firstLine" | "lastLine" | "headerRows", text: string): void {
  const line = Math.floor(Number(text));
  set(key, line >= 1 && Number.isSafeInteger(line) ? line : "");
}

/** Enter applies what was typed, where it would otherwise import. */
const commit = (event: Event): boolean => fieldOf(event).dispatchEvent(new Event("change"));

function setMissing(text: string): void {
  const words = text.split(",").flatMap((word) => word.trim() || []);
  set("missing", words.length > 0 ? words : "");
}
</script>

<template>
  <UiField v-for="{ key, label, value, entries } in lists" :key="key" :label="label">
    <select :value="value" @change="set(key, fieldOf($event).value)">
      <option value="">Detect</option>
      <option v-for="[each, title] in entries" :key="each" :value="each">{{ title }}</option>
    </select>
  </UiField>
  <template v-if="format === 'delimited' || format === 'xlsx'">
    <div class="pair lines">
      <UiField label="First line">
        <LazyInput
          type="number"
          min="1"
          :text="String(now.firstLine ?? '')"
          @commit="setLine('firstLine', $event)"
          @keydown.enter.prevent="commit"
        />
      </UiField>
      <UiField label="Last line">
        <LazyInput
          type="number"
          min="1"
          placeholder="End"
          :text="String(options.lastLine ?? '')"
          @commit="setLine('lastLine', $event)"
          @keydown.enter.prevent="commit"
        />
      </UiField>
    </div>
    <label class="row">
      <input
        type="checkbox"
        :checked="now.header ?? true"
        @change="set('header', fieldOf($event).checked)"
      />
      First line has the names
    </label>
    <label v-if="now.header ?? true" class="row">
      <span class="grow">Rows in the header</span>
      <LazyInput
        class="count"
        type="number"
        min="1"
        :text="String(now.headerRows ?? '')"
        @commit="setLine('headerRows', $event)"
        @keydown.enter.prevent="commit"
      />
    </label>
  </template>
  <UiField label="Also treat as missing">
    <LazyInput
      placeholder="-999, unknown"
      :text="options.missing?.join(', ') ?? ''"
      @commit="setMissing"
      @keydown.enter.prevent="commit"
    />
  </UiField>
</template>

<style scoped>
.lines {
  gap: 8px;
}
.count {
  width: 64px;
}
</style>
