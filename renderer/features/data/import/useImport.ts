import { type Ref, ref, shallowRef, watch } from "vue";
import { toNotice } from "../../../../core/base";
import type { Choice, ReadNotice, ReadOptions } from "../../../../core/data";
import type { ImportPreview } from "../../../../main/ipc/calls/data";
import type { Item } from "../../../../main/store/types";
import { Cancelled } from "../../../ipc/gateway";
import { useSession } from "../../../ipc/work";
import type { ImportRequest } from "./startImport";

interface Import {
  options: Ref<ReadOptions>;
  /** Of the first rows, until the whole file has been read. */
  preview: Ref<ImportPreview | undefined>;
  stage: Ref<"reading" | "ready" | "failed" | "saving">;
  fraction: Ref<number | undefined>;
  error: Ref<ReadNotice | undefined>;
  /** Whether saving was held back, since the whole file had more to say than its first rows. */
  heldBack: Ref<boolean>;
  save(name: string, choices: Choice[]): Promise<Item | undefined>;
}

const faultOf = (thrown: unknown): ReadNotice | undefined =>
  thrown instanceof Cancelled ? undefined : toNotice(thrown);

/** Reads the first rows and then everything, again whenever an option changes. */
export function useImport({ source, replaces, earlierOptions = {} }: ImportRequest): Import {
  const session = useSession();
  const options = shallowRef(earlierOptions);
  const preview = shallowRef<ImportPreview>();
  const stage: Import["stage"] = ref("reading");
  const fraction = ref<number>();
  const error = shallowRef<ReadNotice>();
  const heldBack = ref(false);
  let reading: Promise<void> | undefined;

  async function read(wanted: ReadOptions): Promise<void> {
    if (reading && stage.value === "reading") session.end();
    stage.value = "reading";
    fraction.value = undefined;
    heldBack.value = false;
    const onProgress = (done: number): void => void (fraction.value = done);
    try {
      for (const whole of [false, true]) {
        const input = { source, replaces, options: wanted, whole };
        const found = await session.call("data.preview", input, { onProgress });
        if (wanted !== options.value) return;
        preview.value = found;
        error.value = undefined;
      }
      stage.value = "ready";
    } catch (thrown) {
      if (wanted === options.value) [stage.value, error.value] = ["failed", faultOf(thrown)];
    }
  }

  const notices = (): string[] => [
    ...(preview.value?.notices.map(
      ({ code, remedies }) => `${code} ${remedies.at(0)?.options?.columns?.[0].name}`,
    ) ?? []),
    ...(preview.value?.lost ?? []),
  ];

  async function save(name: string, choices: Choice[]): Promise<Item | undefined> {
    const seen = new Set(notices());
    const wanted = options.value;
    await reading;
    if (stage.value !== "ready" || wanted !== options.value) return undefined;
    heldBack.value = notices().some((notice) => !seen.has(notice));
    if (heldBack.value) return undefined;
    stage.value = "saving";
    fraction.value = undefined;
    try {
      return await session.call("data.import", {
        source,
        replaces,
        options: wanted,
        name,
        choices,
      });
    } catch (thrown) {
      stage.value = "ready";
      error.value = faultOf(thrown);
      return undefined;
    }
  }

  watch(options, (wanted) => (reading = read(wanted)), { immediate: true, flush: "sync" });
  return { options, preview, stage, fraction, error, heldBack, save };
}
