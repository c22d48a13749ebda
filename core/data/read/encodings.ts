// Text that is not ASCII: jschardet detects and iconv-lite decodes. Both are slow to load.
import { decode, encodingExists, getDecoder } from "iconv-lite";
import { notice, ReckonError } from "../../base";
import type { ReadNotice } from "./result";

const WESTERN = "windows-1252";
/** What is detected. With the pages of DOS and the old Mac, short Western files go wrong. */
const DETECTED = [
  ..."utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 iso-8859-2 koi8-r".split(" "),
  ..."cp874 cp932 cp949 euc-jis-2004 gb18030 big5hkscs".split(" "),
  ..."01234567".split("").map((digit) => `windows-125${digit}`),
];
const WORDS_SHOWN = 3;
const OTHERS_OFFERED = 3;

/** The likeliest encoding. Unless it is Unicode, a notice shows how it and others read some words. */
export async function guessEncoding(
  sample: Uint8Array,
): Promise<{ encoding: string; notice?: ReadNotice }> {
  const { detectAll } = await import("jschardet");
  // The detector knows prose, so numbers and the repeats of a table would mislead it.
  const words = [...new Set(decode(sample, "binary").match(/[@-\xff]+|[^@-\xff]$/g))];
  const guesses = detectAll(sample.includes(0) ? sample : `\n${words.join("\n")}`, {
    detectEncodings: DETECTED,
    minimumThreshold: 0,
  }).map(({ encoding, confidence }) => ({
    name: encoding?.toLowerCase().replace(/-(?=[bl]e$)|-sig$/, "") ?? WESTERN,
    // By far the commonest, so it wins a near tie.
    score: encoding?.toLowerCase() === WESTERN ? (confidence + 0.005) / 0.9 : confidence,
  }));
  const names = guesses.sort((a, b) => b.score - a.score).map(({ name }) => name);
  const [encoding] = names;
  return { encoding, notice: encoding.startsWith("utf") ? undefined : preview(names, words) };
}

function preview([taken, ...others]: string[], words: string[]): ReadNotice {
  const accents = (word: string): number => new Set(word.match(/\P{ASCII}/gu)).size;
  const telling = words
    .filter((word) => accents(word) > 0)
    .sort((a, b) => accents(b) - accents(a))
    .slice(0, WORDS_SHOWN);
  const bytes = Uint8Array.from(telling.map((word) => word.slice(0, 16)).join(" "), (byte) =>
    byte.charCodeAt(0),
  );
  const readings = new Map<string, string>();
  for (const name of [taken, WESTERN, ...others]) {
    const text = decode(bytes, name);
    if (
      name === taken ||
      !(readings.has(text) || /^utf/.test(name) || /[\p{Cc}\ufffd]/u.test(text))
    )
      readings.set(text, name);
  }
  const [[shown], ...rest] = readings;
  return notice("encoding", `The text is not Unicode, and was read as ${taken}: "${shown}".`, {
    remedies: rest
      .slice(0, OTHERS_OFFERED)
      .map(([text, encoding]) => ({ text: `Read "${text}".`, options: { encoding } })),
  });
}

/** Turns the pieces of a file into UTF-8. With `fatal`, bytes that the encoding lacks are an error. */
export function converterFrom(
  encoding: string,
  fatal: boolean,
): (bytes: Uint8Array, isLast: boolean) => Uint8Array {
  const label = encoding.replace(/[-_]sig$/i, ""); // Python's name for UTF-8 with a mark
  if (!encodingExists(label)) {
    throw new ReckonError(`"${encoding}" is not a known encoding.`, {
      hint: "Try utf-8, utf-16, windows-1252, windows-1250, cp850, cp932, euc-kr or gb18030.",
    });
  }
  const decoder = getDecoder(label, { fatal });
  const encoder = new TextEncoder();
  return (bytes, isLast) => {
    try {
      return encoder.encode(decoder.write(bytes) + (isLast ? (decoder.end() ?? "") : ""));
    } catch {
      throw new ReckonError(`The text is not valid ${encoding}. The file may be damaged.`, {
        remedies: [{ text: "Name another encoding.", options: { encoding: null } }],
      });
    }
  };
}
