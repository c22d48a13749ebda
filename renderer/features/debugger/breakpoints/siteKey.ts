import type { Breakpoint } from "../../../../core/rules";

/** The same for breakpoints that share a dot in the gutter. */
export function siteKey(breakpoint: Breakpoint): string {
  switch (breakpoint.kind) {
    case "rule":
      return `rule ${breakpoint.rule}`;
    case "variable":
      return `variable ${breakpoint.variable}`;
    case "field":
      return `field ${breakpoint.class}.${breakpoint.field}`;
    case "block":
      return `block ${breakpoint.block}`;
    default:
      return `class ${breakpoint.class}`;
  }
}
