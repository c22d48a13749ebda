// The words that keep a field from being ordinary, as a trie for assembly/ordinary.ts.
import { MONTHS, WEEKDAYS } from "../../../values/dates";
import { NUMBER_PATTERNS } from "../../../values/numbers";
import { summarySpellings } from "../../../values/words";

const [SUMMARIES, QUANTITIES] = [1, 2];
/** No letter may follow, or any may. */
const [WHOLE, PREFIX] = [1, 2];
const ORDINALS = ["st", "nd", "rd", "th", "er", "de"];

/** A state has a step for each byte: the next state times four, and how a word ends there. */
export function fillTrie(steps: Uint16Array): void {
  const encoder = new TextEncoder();
  let stateCount = QUANTITIES;
  const addStep = (state: number, letter: string, ending: number): number => {
    let next = 0;
    for (const form of [letter, letter.toUpperCase(), ...(letter === "σ" ? "ς" : "")]) {
      const bytes = form < "\x80" ? [form.charCodeAt(0)] : encoder.encode(form);
      let place = 256 * state + bytes[0];
      for (let at = 1; at < bytes.length; at++)
        place = 64 * (steps[place] ||= 4 * ++stateCount) + bytes[at];
      next ||= steps[place] >> 2 || ++stateCount;
      steps[place] |= 4 * next + ending;
    }
    return next;
  };
  const add = (root: number, word: string, ending: number): void => {
    let state = root;
    const letters = [...word.toLowerCase()];
    for (let at = 0; at < letters.length; at++) {
      const known = letters[at] < "\x80" ? steps[256 * state + letters[at].charCodeAt(0)] >> 2 : 0;
      const isLast = at === letters.length - 1;
      state = known && !isLast ? known : addStep(state, letters[at], isLast ? ending : 0);
    }
  };
  for (const word of summarySpellings())
    add(SUMMARIES, word, /^(?:.|[a-z]{2,4})$/.test(word) ? WHOLE : PREFIX);
  const currencies =
    NUMBER_PATTERNS.ANY_CURRENCY.source.replace(/\\u\w{4}/g, " ").match(/[a-z]+/gi) ?? [];
  for (const word of [...currencies, ...ORDINALS, "e", "t", "at"]) add(QUANTITIES, word, WHOLE);
  for (const day of WEEKDAYS) add(QUANTITIES, day, PREFIX);
  for (const month of MONTHS.flat())
    for (let end = 3; end <= month.length; end++) add(QUANTITIES, month.slice(0, end), WHOLE);
  for (const initial of new Set(MONTHS.flat().map((month) => month[0])))
    for (const ordinal of ORDINALS) add(QUANTITIES, ordinal + initial, PREFIX);
}
