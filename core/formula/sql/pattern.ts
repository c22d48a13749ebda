// A bit of SQL with holes, and what must be known to nest it in another.

export interface Pattern {
  id: number;
  /** The text around the holes. Of a chain, without its `CASE` and `END`. */
  parts: string[];
  holes: Hole[];
  /** It needs no brackets anywhere. */
  isClosed: boolean;
  /** It is a `CASE WHEN … END`, whose branches can continue those of another. */
  isChain: boolean;
  /** It calls no function, and so costs less to repeat than to store. */
  isCheap: boolean;
}

interface Hole {
  arg: number;
  /** In how many brackets, CASEs and long sums it lies. */
  nesting: number;
  /** What fills it needs no brackets. */
  isOpen: boolean;
  /** It is the `ELSE` of a chain. */
  isTail: boolean;
}

/** So many operators in a row are as deep as one bracket. */
const OPERATORS_PER_LEVEL = 8;
const TOKENS = /'[^']*'|"[^"]*"|\$\d+|\bCASE\b|\bEND\b|[()[\]]| (?:[-+*/%]|\|\||AND|OR)(?= )| /g;

export function readPattern(text: string, id: number): Pattern {
  const found: { arg: number; nesting: number; from: number; to: number }[] = [];
  let [nesting, operators, isClosed] = [0, 0, !text.startsWith("-")];
  for (const { 0: token, index: from } of text.matchAll(TOKENS)) {
    if (token[0] === "$")
      found.push({ arg: +token.slice(1), nesting, from, to: from + token.length });
    else if (["(", "[", "CASE"].includes(token)) nesting++;
    else if ([")", "]", "END"].includes(token)) nesting--;
    else if (token[0] === " " && nesting === 0) {
      isClosed = false;
      if (token.length > 1) operators++;
    }
  }
  const isChain = isClosed && text.startsWith("CASE WHEN");
  const [start, end] = isChain ? ["CASE ".length, -" END".length] : [0, text.length];
  const before = found.map(({ from }, at) => text.slice(found[at - 1]?.to ?? start, from));
  const parts = [...before, text.slice(found.at(-1)?.to ?? start, end)];
  const holes = found.map(({ arg, nesting, to }, at) => ({
    arg,
    nesting: nesting + Math.floor(operators / OPERATORS_PER_LEVEL),
    isOpen:
      /(?:[([]|, |WHEN |THEN |ELSE )$/.test(parts[at]) &&
      /^(?:[)\],]| THEN| WHEN| ELSE| END| AS)/.test(text.slice(to, to + 5)),
    isTail: isChain && parts[at].endsWith(" ELSE ") && to === text.length + end,
  }));
  return { id, parts, holes, isClosed, isChain, isCheap: !/\w\(|CASE|~|GLOB|RLIKE/.test(text) };
}
