const IS_MAC = navigator.userAgent.includes("Mac OS");

const OTHER_ALPHABET = /^[^\p{ASCII}\p{Script=Latin}]+$/u;

/** On a layout without Latin letters, and with a Mac's Option, a key is known by its place. */
function nameOf({ key, code, altKey }: KeyboardEvent): string {
  const byPlace = code === "Period" ? "." : /^Key(.)$/.exec(code)?.[1];
  return (OTHER_ALPHABET.test(key) || (IS_MAC && altKey) ? byPlace : undefined) ?? key;
}

/** `keys` is a shortcut such as `Mod+Shift+P`. */
export function matchesKeys(keys: string, event: KeyboardEvent): boolean {
  const parts = keys.replace("Mod", IS_MAC ? "Meta" : "Ctrl").split("+");
  return (
    nameOf(event).toLowerCase() === parts.at(-1)!.toLowerCase() &&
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
