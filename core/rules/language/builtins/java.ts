// Declarations of built-ins, in the notation of catalogue.ts.

/** What ABLE's rulesets take from Java. Those that Reckon has by another name are in check/java.ts. */
export const JAVA = [
  ["!print(Object value): void", "Prints without ending the line.", "onlyPrints"],
  ["event: Object", "The event at hand, with its `argObject`.", "readsRunState"],
  ["isInstance(Object value, String type): Boolean", "What `value instanceof Type` asks."],
  ["toByte(Integer x): Integer", "The lowest 8 bits, with a sign."],
  ["toShort(Integer x): Integer", "The lowest 16 bits, with a sign."],
  ["toCharacter(Integer code): String", "The character with a code."],
  ["characterCode(String character): Integer", "The code of a character."],
  ["parseBoolean(String text): Boolean", 'Whether the text is "true", in any case.'],

  ["T[].lastIndexOf(T item): Integer", "Where an item last occurs, from 0; otherwise −1."],
  ["T[].containsAll(T[] items): Boolean", "Whether the list holds every item of another."],
  ["T[].clone|toArray(): T[]", "A copy."],
  ["T[].iterator|elements(): Iterator", "Goes through the items, with hasNext and next."],
  ["!T[].addFirst(T item): void", "Adds an item at the start."],
  ["!T[].removeFirst(): T", "Removes the first item, and returns it.", "takesItem"],
  ["!T[].removeLast(): T", "Removes the last item, and returns it.", "takesItem"],
  ["!T[].removeElement(T item): Boolean", "Removes the first item equal to this, if any."],
  ["!T[].removeAll(T[] items): void", "Removes the items that another list holds.", "removes"],
  ["!T[].retainAll(T[] items): void", "Keeps only the items that another list holds.", "removes"],

  ["Iterator.hasNext|hasMoreElements(): Boolean", "Whether an item is left."],
  ["!Iterator.next|nextElement(): Object", "The next item."],
  ["!Iterator.remove(): void", "Removes from the list the item that next gave.", "removes"],

  ["new Set(List items?): Set", "A list without repeated items."],
  ["!Set.add(Object item): Boolean", "Adds an item unless it is there, and says if it did."],
  ["!Set.addAll(List items): void", "Adds those items of a list that are not there."],

  ["new Map(): Map", "Values by their keys, which are texts, numbers or Booleans."],
  ["Map.get(Object key): Object", "The value of a key; unknown if it has none."],
  ["Map.containsKey(Object key): Boolean", "Whether a key is there."],
  ["Map.containsValue|contains(Object value): Boolean", "Whether any key has a value."],
  ["Map.size(): Integer", "The number of keys."],
  ["Map.isEmpty(): Boolean", "Whether there are no keys."],
  ["Map.keySet(): List", "A copy of the keys, oldest first."],
  ["Map.keys(): Iterator", "Goes through the keys."],
  ["Map.values(): List", "A copy of the values."],
  ["Map.elements(): Iterator", "Goes through the values."],
  ["Map.entrySet(): List", "An object with a `key` and a `value` for each key."],
  ["!Map.put(Object key, Object value): Object", "Sets a key's value, and returns the old one."],
  ["!Map.putAll(Map other): void", "Sets the keys of another Map."],
  ["!Map.remove(Object key): Object", "Removes a key, and returns its value.", "removes"],
  ["!Map.clear(): void", "Removes every key.", "removes"],
] as const;
