import { messageOf } from "./errors";

/** What `JSON.parse` threw for `text`, without its position, and the line if it gave one. */
export function jsonFault(error: unknown, text: string): { cause: string; line?: number } {
  const message = messageOf(error);
  const position = / at position (\d+)/.exec(message)?.[1];
  const cause = message.replace(/( in JSON)? at position[^]*| is not valid JSON$/, "");
  return {
    cause: cause.replace(/\s+/g, " "),
    line: position === undefined ? undefined : text.slice(0, Number(position)).split("\n").length,
  };
}

/** Undefined if the text is not JSON. */
export function tryParseJson(text: string, parse: (text: string) => unknown = JSON.parse): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}
