import type { Code } from "../../compiler/compiler";
import { bitOf, byStretch, stretchOf } from "./stretches";

/** An input with more different texts has its tests worked out for each row. */
const MOST_WORDS = 20_000;

/** Code that works out all tests of a text input once for each different text, and keeps them as bits. */
export class PlainWords {
  /** By variable, the place of each test. */
  private readonly tests = new Map<number, Map<Code, number>>();

  /** In the place of a test that reads only that variable, cannot fail and gives a Boolean. */
  recall(variable: number, test: Code): Code {
    if (!this.tests.has(variable)) this.tests.set(variable, new Map());
    const places = this.tests.get(variable)!;
    if (!places.has(test)) places.set(test, places.size);
    const place = places.get(test)!;
    return `(($word${variable}_${stretchOf(place)}&${bitOf(place)})!==0)`;
  }

  /** What lasts from row to row, and what has to follow the reading of the inputs. */
  code(): [declarations: Code, start: Code] {
    let [declarations, start] = ["", ""];
    for (const [variable, places] of this.tests) {
      const [name, seen] = [`$v${variable}`, `$seen${variable}`];
      const sets = byStretch(places.size, (stretch) =>
        [...places]
          .filter(([, place]) => stretchOf(place) === stretch)
          .map(([test, place]) => `(${test}?${bitOf(place)}:0)`)
          .join("|"),
      );
      declarations +=
        `const ${seen}=new Map();function $judge${variable}(${name}){let t;const $sets=[${sets.join()}];` +
        `if(${seen}.size<${MOST_WORDS})${seen}.set(${name},$sets);return $sets;}`;
      start += `t=${seen}.size<${MOST_WORDS}&&${seen}.get(${name})||$judge${variable}(${name});`;
      start += sets.map((_, at) => `const $word${variable}_${at}=t[${at}];`).join("");
    }
    return [declarations, start];
  }
}
