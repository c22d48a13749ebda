const IS_MAC = navigator.userAgent.includes("Mac OS");

/** `keys` is a shortcut such as `Mod+Shift+P`. */
export function matchesKeys(keys: string, event: KeyboardEvent): boolean {
  const parts = keys.replace("Mod", IS_MAC ? "Meta" : "Ctrl").split("+");
  const key = parts.at(-1)!;
  return (
    (event.key.toLowerCase() === key.toLowerCase() ||
      (IS_MAC && event.altKey && event.code === `Key${key}`)) &&
    event.ctrlKey === parts.includes("Ctrl") &&
    event.metaKey === parts.includes("Meta") &&
    event.altKey === parts.includes("Alt") &&
    event.shiftKey === parts.includes("Shift")
  );
}

/** A shortcut as this system writes it. */
export function formatKeys(keys: string): string {
  return keys.replace("Mod", IS_MAC ? "⌘" : "Ctrl").replace("ArrowLeft", "←");
}
