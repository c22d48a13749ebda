import {
  type EffectScope,
  effectScope,
  type InjectionKey,
  onScopeDispose,
  provide,
  type Ref,
  shallowRef,
  watch,
} from "vue";
import * as z from "zod/mini";
import { ReckonError } from "../../../core/base";
import { call } from "../../ipc/gateway";
import { useAutosave } from "../../project/autosave";
import { useItems } from "../../project/items";
import { messageOf } from "../../ui/toasts";

const storedRuleset = z.object({ text: z.string() });

export async function readRulesetText(version: number): Promise<string> {
  const stored = storedRuleset.safeParse((await call("items.read", { version })).body);
  if (!stored.success)
    throw new ReckonError("This version of the ruleset is damaged.", {
      hint: "Restore another from its history.",
    });
  return stored.data.text.replace(/\r\n?/g, "\n");
}

export interface RulesetDocument {
  /** Undefined until it is read. Whatever is assigned to it is saved. */
  text: Ref<string | undefined>;
  /** Why it could not be read. */
  error: Ref<string | undefined>;
  /** Saves a text as a version of its own, which later typing does not replace. */
  saveVersion(text: string, note: string, cause?: string): Promise<void>;
  /** As `saveVersion`, but the text changes at once, so that no typing can come between. */
  takeIn(text: string, note: string, cause: string): Promise<void>;
  /** Adds a text to the history, and leaves the present one as it is. `takeIn` must follow. */
  keepInHistory(text: string, note: string): Promise<void>;
  saved(): Promise<void>;
  /** Resolves once the text and the project have each other's changes, and fails if they cannot. */
  settled(): Promise<void>;
  /** What Undo calls the change that led to a text. One that follows a rename is undone with that. */
  causeOf(text: string): string | undefined;
}

export const RULESET_DOCUMENT: InjectionKey<RulesetDocument> = Symbol("ruleset");

const open = new Map<number, { document: RulesetDocument; scope: EffectScope; users: number }>();

/** A ruleset item's text. Every view of one item shares it, so an edit in one shows in all. */
export function useRulesetDocument(item: number): RulesetDocument {
  const document = holdRulesetDocument(item);
  provide(RULESET_DOCUMENT, document);
  return document;
}

/** The same, for a scope that is no component. */
export function holdRulesetDocument(item: number): RulesetDocument {
  let entry = open.get(item);
  if (!entry) {
    const scope = effectScope(true);
    entry = { document: scope.run(() => openDocument(item))!, scope, users: 0 };
    open.set(item, entry);
  }
  const used = entry;
  used.users++;
  onScopeDispose(() => {
    // Text that cannot be saved yet, as on a full disk, outlives its tab.
    void used.document.saved().then(() => {
      if (--used.users > 0) return;
      used.scope.stop();
      open.delete(item);
    });
  });
  return used.document;
}

function openDocument(item: number): RulesetDocument {
  const items = useItems();
  const text = shallowRef<string>();
  const error = shallowRef<string>();
  /** What the project is known to hold. */
  let stored: { version: number; text?: string } = { version: 0 };
  let outside: { text: string; cause?: string } | undefined;
  /** Gives the reason if the latest save failed. */
  let saving: Promise<unknown> = Promise.resolve();

  function save(saved: string, note: string, coalesce: boolean): Promise<void> {
    const done = call("items.save", { item, body: { text: saved }, note, coalesce }).then(
      ({ version }) => {
        stored = { version, text: saved };
      },
    );
    saving = done.catch((thrown: unknown) => thrown);
    return done;
  }

  const saver = useAutosave(async () => {
    if (text.value !== undefined && text.value !== stored.text)
      await save(text.value, "Edited", true);
  });
  watch(text, saver.touch, { flush: "sync" });

  /** Follows a version that was made elsewhere, unless there is typing that would be lost. */
  async function follow(): Promise<void> {
    await saving;
    const version = items.byId(item)?.version;
    if (version === undefined || version === stored.version) return;
    const before = stored;
    try {
      const read = await readRulesetText(version);
      if (stored !== before || text.value !== before.text) return;
      if (version !== items.byId(item)?.version) return;
      stored = { version, text: read };
      outside = { text: read };
      text.value = read;
      error.value = undefined;
    } catch (thrown) {
      if (text.value === undefined) error.value = messageOf(thrown);
    }
  }
  watch(() => items.byId(item)?.version, follow, { immediate: true });

  async function saveVersion(
    saved: string,
    note: string,
    cause = "Restore a version",
  ): Promise<void> {
    await saver.flush();
    await save(saved, note, false);
    outside = { text: saved, cause };
    text.value = saved;
    error.value = undefined;
  }

  function takeIn(taken: string, note: string, cause: string): Promise<void> {
    outside = { text: taken, cause };
    text.value = taken;
    return save(taken, note, false);
  }

  const keepInHistory = (kept: string, note: string): Promise<void> => save(kept, note, false);

  async function settled(): Promise<void> {
    await saver.flush();
    const failure = await saving;
    if (failure instanceof Error && text.value !== stored.text) throw failure;
    await follow();
  }

  const causeOf = (now: string): string | undefined =>
    now === outside?.text ? outside.cause : "Edit in another tab";

  return { text, error, saveVersion, takeIn, keepInHistory, saved: saver.saved, settled, causeOf };
}
