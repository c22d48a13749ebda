// Keeps one ruleset and its file the same. It looks at the file rather than listening to the system,
// which loses a file that is replaced, whose folder is, or that is on another machine.
import { onScopeDispose, type Ref, shallowRef, watch } from "vue";
import { fileName, ReckonError } from "../../../../core/base";
import type { FileText } from "../../../../main/ipc/calls/linked";
import { FILE_LINK, type FileLink } from "../../../../main/store/fileLinkSchema";
import { call } from "../../../ipc/gateway";
import { useAutosave, useTyping } from "../../../project/autosave";
import { messageOf } from "../../../ui/toasts";
import { holdRulesetDocument } from "../document";
import { type Merge, merge } from "./merge";

const LOOK_MS = 700;
/** A save or a checkout may leave the file missing or empty for a moment. */
const GRACE_MS = 2000;

export interface Clash extends Merge {
  /** The two texts that were merged. */
  ruleset: string;
  file: FileText;
}

export type LinkStatus =
  | { is: "following" | "unconfirmed" | "missing" | "empty" }
  | { is: "failing"; reason?: string }
  | { is: "clashing"; clash: Clash };

export interface Follower {
  status: Ref<LinkStatus>;
  /** Asks the user for leave to use the file. */
  confirm(): Promise<void>;
  /** Writes the ruleset to a file that is missing or empty. */
  writeAgain(): Promise<void>;
  /** `chosen` becomes the text of both. What it replaces on either side stays in the history. */
  settle(clash: Clash, chosen: string): Promise<void>;
  /** Resolves once it has stored all that it ever will. */
  stop(): Promise<void>;
}

export function useFollower(item: number, stored: FileLink): Follower {
  let link = stored;
  const address = { path: link.path, id: link.id };
  const name = fileName(link.path);
  const document = holdRulesetDocument(item);
  const status = shallowRef<LinkStatus>({ is: "following" });
  let file: FileText | undefined;
  let goneSince: number | undefined;
  let isStopped = false;
  let turn: Promise<unknown> = Promise.resolve();

  function inTurn(action: () => Promise<void>): Promise<void> {
    const done = turn.then(() => (isStopped ? undefined : action()));
    turn = done.catch(() => undefined);
    return done;
  }

  /** Only once both sides have `base`, or edits of it: after a crash, an older one does no harm. */
  async function agreeOn(base: string): Promise<void> {
    const form = file?.form ?? link.form;
    if (base === link.base && JSON.stringify(form) === JSON.stringify(link.form)) return;
    await document.settled();
    const value = { ...link, base, form };
    await call("state.set", { item, key: FILE_LINK, value });
    link = value;
  }

  /** If the file has changed meanwhile, the next look merges that. */
  async function write(text: string): Promise<void> {
    const over = file?.hash ?? null;
    if (await call("linked.write", { ...address, text, form: file?.form ?? link.form, over }))
      await agreeOn(text);
  }

  const isBlank = (text: string): boolean => text.trim() === "";

  async function look(mayFill: boolean): Promise<LinkStatus> {
    const read = await call("linked.read", { ...address, known: file?.hash });
    if (read === "unconfirmed") return { is: read };
    if (read !== "same") file = read === "missing" ? undefined : read;
    // Typing becomes a version before the file's edits do. From here to `takeIn`, nothing waits.
    if (file && file.text !== link.base) await document.settled();
    const ruleset = document.text.value;
    if (ruleset === undefined) return status.value;

    if (!file || (isBlank(file.text) && file.text !== link.base && file.text !== ruleset)) {
      if (mayFill || link.base === null) return write(ruleset).then(() => ({ is: "following" }));
      goneSince ??= Date.now();
      return Date.now() - goneSince < GRACE_MS ? status.value : { is: file ? "empty" : "missing" };
    }
    goneSince = undefined;

    const known = status.value.is === "clashing" ? status.value.clash : undefined;
    if (known?.file === file && known.ruleset === ruleset) return status.value;
    const merged = merge(link.base ?? (isBlank(ruleset) ? ruleset : null), ruleset, file.text);
    if (merged.ours !== merged.theirs)
      return { is: "clashing", clash: { ...merged, ruleset, file } };
    const text = merged.ours;
    if (text !== ruleset) {
      const note = text === file.text ? `Edited in ${name}` : `Merged with ${name}`;
      await document.takeIn(text, note, `Edit in ${name}`);
    }
    await agreeOn(file.text);
    if (text !== file.text) await write(text);
    return { is: "following" };
  }

  async function update(): Promise<void> {
    const now = await look(false).catch((error: unknown): LinkStatus => ({
      is: "failing",
      reason: messageOf(error),
    }));
    if (now.is !== status.value.is || now.is === "clashing" || now.is === "failing")
      status.value = now;
  }

  // As a saver, it has its turn before a run and before the project closes.
  const saver = useAutosave(() => inTurn(update));
  const refresh = (): Promise<void> => (saver.touch(), saver.flush());
  useTyping(saver.touch);
  watch(document.text, saver.touch, { immediate: true, flush: "sync" });
  const timer = setInterval(saver.touch, LOOK_MS);
  window.addEventListener("focus", refresh);
  onScopeDispose(() => {
    isStopped = true;
    clearInterval(timer);
    window.removeEventListener("focus", refresh);
  });

  return {
    status,
    confirm: () => call("linked.confirm", address).then(refresh),
    writeAgain: () => inTurn(async () => void (status.value = await look(true))),
    settle: (clash, chosen) =>
      inTurn(async () => {
        await document.settled();
        if (document.text.value !== clash.ruleset)
          throw new ReckonError("The ruleset has changed meanwhile.", { hint: "Compare again." });
        const theirs = clash.file.text;
        if (chosen !== theirs) await document.keepInHistory(theirs, `As it was in ${name}`);
        await document.takeIn(chosen, `Merged with ${name}`, `Merge with ${name}`);
        await agreeOn(theirs);
        status.value = { is: "following" };
        await update();
      }),
    async stop() {
      await refresh();
      await inTurn(async () => void (isStopped = true));
    },
  };
}
