// The reader's own patterns and words, as Python.
import { DATE_PATTERNS, MISSING_WORDS, MONTHS, NOTE, NUMBER_PATTERNS } from "../../data";
import { FORMULA, NORTH_AMERICA, REGION, ANY_SUMMARY, ZONE_HOURS } from "../../data";
import { bracketed, pythonLiteral, pythonText } from "../../formula";

/** What JavaScript's `\s` and `trim` take for a space, which is not quite Python's. */
const SPACES = String.raw`\t\n\v\f\r \xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff`;

/** As members of a class. Python's `\d` and `\w` take in every script, and it has no `\p`. */
const CLASSES: Record<string, string> = {
  "\\d": "0-9",
  "\\w": "0-9A-Za-z_",
  "\\s": "{_SPACES}",
  "\\p{Sc}": "$¢-¥֏؋৲৳૱௹฿៛₠-⃁﷼﹩＄￠￡￥￦",
};

const OTHERS: Record<string, string> = {
  "\\S": "[^{_SPACES}]",
  "\\p{L}": String.raw`[^\W\d_]`,
  $: "\\Z",
  "{": "{{",
  "}": "}}",
};

function translated({ source, ignoreCase }: RegExp): string {
  let isInClass = false;
  const pattern = source.replace(/\\p\{\w+\}|\\?[^]/g, (token) => {
    if (token === "[" || token === "]") isInClass = token === "[";
    if (token === '"') return "\\x22";
    if (token in CLASSES) return isInClass ? CLASSES[token] : `[${CLASSES[token]}]`;
    return isInClass ? token : (OTHERS[token] ?? token);
  });
  const prefix = /\{[{_]/.test(pattern) ? "rf" : "r";
  return bracketed("re.compile(", [`${prefix}"${pattern}"`, ...(ignoreCase ? ["re.I"] : [])], ")");
}

export function patternDefinitions(): string[] {
  const patterns = {
    ...NUMBER_PATTERNS,
    ...DATE_PATTERNS,
    ...{ FORMULA, NOTE, ANY_SUMMARY, REGION, NORTH_AMERICA },
  };
  const zones = [...ZONE_HOURS].map(([name, hours]) => `${pythonText(name)}: ${hours}`);
  return [
    `_SPACES = "${SPACES}"`,
    `_MISSING_WORDS = ${pythonLiteral([...MISSING_WORDS])}`,
    `_MONTHS = ${pythonLiteral(MONTHS.map((names) => names.join(" ")))}`,
    `_ZONE_HOURS = {\n    ${zones.join(", ").replace(/(.{70}[^,]*,) /g, "$1\n    ")},\n}`,
    ...Object.entries(patterns).map(([name, pattern]) => `_${name} = ${translated(pattern)}`),
  ];
}
