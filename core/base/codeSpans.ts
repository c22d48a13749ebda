const STRING = String.raw`"(?:\\.|[^"\\])*"`;
const QUOTED_NAME = "`[^`]+`";
/** Source text never ends in one of these, so a backquote after one opens a name. */
const BEFORE_A_NAME = String.raw`[\s([.,!<>=+\-*/%&|?:]`;

const CODE_SPAN = new RegExp(
  `\`((?:${QUOTED_NAME})?(?:${STRING}|(?<=${BEFORE_A_NAME})${QUOTED_NAME}|[^\`"])*)\``,
);

/**
 * The parts of a sentence that quotes source text in backquotes: those at odd places are the source.
 * It may hold backquotes of its own, around a name such as `Annual income`.
 */
export function splitAtCode(sentence: string): string[] {
  return sentence.split(CODE_SPAN);
}
