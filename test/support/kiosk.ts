import { Random } from "../../core/base/random";
import { reckon } from "./cli";
import type { scratchFolder } from "./scratch";

export const KIOSK_HEADER = "heat,place,trade\n";

/** Lines of days at a kiosk, which is busy when it is hot and most often stands at the beach. */
export function kioskDays(count: number, seed: number, unit: "C" | "F" = "C"): string {
  const random = new Random(seed);
  const lines = Array.from({ length: count }, () => {
    const [heat, isBeach] = [random.between(0, 30), random.next() < 0.8];
    const isBusy = heat + (isBeach ? 8 : 0) + random.between(-6, 6) > 22;
    const shown = (unit === "C" ? heat : 32 + 1.8 * heat).toFixed(1);
    return `${shown},${isBeach ? "beach" : "town"},${isBusy ? "busy" : "quiet"}\n`;
  });
  return lines.join("");
}

export const KIOSK_RULES = `ruleset Stock {
  variables { Double heat; String place; String note; Model kiosk = new Model("kiosk"); }
  inputs { heat, place }; outputs { note };
  void process() { Say: note = kiosk.predict(this) + " because of " + kiosk.because(this, 2); }
}`;

/** Trains a model with the command, and gives its file. */
export function trainKiosk({ path, write }: ReturnType<typeof scratchFolder>): string {
  const days = write("days.csv", KIOSK_HEADER + kioskDays(400, 1));
  const { status, stderr } = reckon([
    "train",
    days,
    "--target",
    "trade",
    "--out",
    path("kiosk.json"),
  ]);
  if (status !== 0) throw new Error(stderr);
  return path("kiosk.json");
}
