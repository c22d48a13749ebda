// What the formulas of a node keep of earlier rows.
import type { WindowPast } from "../../analytics";
import { notice } from "../../base";
import { type Earlier, keyOf, type Past, type Scalar, type Stream } from "../../formula";
import type { Batch } from "../batch";
import type { Memory } from "../running/checkpoint";
import type { Report } from "./stage";
import { liveWindows } from "./window";

interface KeptStream {
  /** The call's key: a changed formula starts afresh. */
  call: string;
  pasts: [Scalar, Past][];
}

const LATE =
  "The time is earlier than that of a row before, so what looks back from this row is missing.";

/** `current` gives the batch that the formulas are working on. They may start after `restore`. */
export function liveHistory(
  report: Report,
  current: () => Pick<Batch, "placeOf">,
): { earlier: Earlier; memory: Memory<(WindowPast | KeptStream)[]> } {
  const windows = liveWindows(report, current);
  const streams: { call: string; pasts: Stream["pasts"] }[] = [];
  let kept: KeptStream[] = [];
  function resume({ call, pasts }: (typeof streams)[number]): void {
    const at = kept.findIndex((each) => each.call === call);
    if (at >= 0) for (const [key, past] of kept.splice(at, 1)[0].pasts) pasts.set(key, past);
  }
  return {
    earlier: {
      startWindow: windows.start,
      startStream(call) {
        const stream = { call: keyOf(call), pasts: new Map<Scalar, Past>() };
        streams.push(stream);
        resume(stream);
        const onLate = (row: number): void =>
          report(notice("time-reversed", LATE, current().placeOf(row)));
        return { pasts: stream.pasts, onLate };
      },
    },
    memory: {
      save: () => [
        ...windows.memory.save(),
        ...streams.map(({ call, pasts }) => ({ call, pasts: structuredClone([...pasts]) })),
        ...(streams.length === 0 ? kept : []),
      ],
      restore(saved) {
        windows.memory.restore(saved.filter((each) => "values" in each));
        kept = structuredClone(saved.filter((each) => "call" in each));
        streams.forEach(resume);
      },
    },
  };
}
