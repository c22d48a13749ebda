import { inject, type InjectionKey, provide, type Ref } from "vue";
import type { Ruleset } from "../../../core/rules";
import type { WorkCalls } from "../../../main/ipc/contract";
import type { InputOf } from "../../../main/ipc/define";
import type { Item } from "../../../main/store/types";
import type { Launch } from "../debugger/actions";

/** The run whose rules a view explains. */
export interface Subject {
  item: Item;
  ruleset: Ruleset;
  /** With the row that is on show. */
  input: InputOf<WorkCalls["debug.start"]>;
  /** Opens the debugger on the same run, with other inputs. `row` is left out if none was changed. */
  debug: (launch: Pick<Launch, "example" | "topic" | "row">) => void;
}

const SUBJECT: InjectionKey<Ref<Subject | undefined>> = Symbol("subject");

/** Lets the explanations inside a view ask the solver. Without a subject, they do not offer to. */
export const provideSubject = (subject: Ref<Subject | undefined>): void =>
  provide(SUBJECT, subject);
export const useSubject = (): Ref<Subject | undefined> | undefined => inject(SUBJECT, undefined);
