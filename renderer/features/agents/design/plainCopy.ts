import type { MainCalls } from "../../../../main/ipc/contract";
import type { InputOf } from "../../../../main/ipc/define";

type PlainJson = InputOf<MainCalls["items.save"]>["body"];

/** A copy that can be sent and stored: it has no reactive proxies, and no undefined values. */
export function plainCopy<Value extends object>(value: Value): Value & PlainJson {
  return JSON.parse(JSON.stringify(value)) as Value & PlainJson;
}
