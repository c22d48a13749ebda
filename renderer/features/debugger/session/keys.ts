import {
  ArrowDownToDot,
  ArrowUpFromDot,
  Play,
  RedoDot,
  Rewind,
  StepBack,
  UndoDot,
} from "@lucide/vue";
import type { Component } from "vue";
import type { Direction, Move } from "../../../../core/rules";
import { useCommands } from "../../../shell/commands";
import type { Debugger } from "./debugger";

interface Stepping {
  title: string;
  move: Move;
  direction: Direction;
  keys: string;
  /** Some desktops keep Alt with a function key for themselves. */
  otherKeys?: string;
  /** Without one, it is in the menu only. */
  icon?: Component;
}

export const STEPPING: Stepping[] = [
  {
    title: "Continue Backwards",
    move: "continue",
    direction: "backwards",
    keys: "Shift+F5",
    otherKeys: "Alt+F5",
    icon: Rewind,
  },
  {
    title: "Step Back Over",
    move: "over",
    direction: "backwards",
    keys: "Shift+F10",
    otherKeys: "Alt+F10",
    icon: UndoDot,
  },
  { title: "Step Back", move: "into", direction: "backwards", keys: "Alt+F11", icon: StepBack },
  { title: "Step Back Out", move: "out", direction: "backwards", keys: "Alt+Shift+F11" },
  { title: "Continue", move: "continue", direction: "forwards", keys: "F5", icon: Play },
  { title: "Step Over", move: "over", direction: "forwards", keys: "F10", icon: RedoDot },
  { title: "Step Into", move: "into", direction: "forwards", keys: "F11", icon: ArrowDownToDot },
  {
    title: "Step Out",
    move: "out",
    direction: "forwards",
    keys: "Shift+F11",
    icon: ArrowUpFromDot,
  },
];

export function takeStep(debug: Debugger, { move, direction }: Stepping): Promise<void> {
  return debug.go({ to: "next", move, direction });
}

export function useSteppingKeys(debug: Debugger): void {
  useCommands(
    STEPPING.map((stepping) => ({
      id: `debug.${stepping.move}.${stepping.direction}`,
      title: stepping.title,
      menu: "Run",
      keys: stepping.keys,
      otherKeys: stepping.otherKeys,
      enabled: () => debug.moment.value !== undefined,
      run: () => takeStep(debug, stepping),
    })),
  );
}
