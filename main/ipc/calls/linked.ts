import * as z from "zod";
import { type LinkAddress, linkAddress, type TextForm, textForm } from "../../store/fileLinkSchema";
import { call } from "../define";

const address = linkAddress.shape;

export interface FileText {
  /** Its lines end in `\n`. */
  text: string;
  /** Of its bytes. */
  hash: string;
  /** Absent if it has no line break to tell that by. */
  form?: TextForm;
}

/** The files that rulesets are linked to. */
export const linkedCalls = {
  /** Null if the user cancels. */
  "linked.choose": call({
    name: z.string().max(200),
    isNew: z.boolean(),
  }).returns<LinkAddress | null>(),
  /** Asks the user about a link that the project came with. */
  "linked.confirm": call(address).returns(),
  "linked.forget": call({ id: address.id }).returns(),
  /** "same" if it still has the hash `known`. */
  "linked.read": call({ ...address, known: z.string().optional() }).returns<
    FileText | "same" | "missing" | "unconfirmed"
  >(),
  /** Does nothing, and gives false, unless the file has the hash `over`, or is missing for null. */
  "linked.write": call({
    ...address,
    text: z.string(),
    form: textForm,
    over: z.string().nullable(),
  }).returns<boolean>(),
};
