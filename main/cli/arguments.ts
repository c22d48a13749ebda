import { InvalidArgumentError } from "commander";

// Parsers of flag values. Commander turns what they throw into a usage error, exit status 2.

type Parser<Value> = (text: string) => Value;

export function numberFrom(low = -Infinity, high = Infinity): Parser<number> {
  return (text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (!Number.isFinite(value)) throw new InvalidArgumentError("Give a number.");
    if (value < low) throw new InvalidArgumentError(`The least is ${low}.`);
    if (value > high) throw new InvalidArgumentError(`The most is ${high}.`);
    return value;
  };
}

export function wholeNumberFrom(low = 0, high = Number.MAX_SAFE_INTEGER): Parser<number> {
  return (text) => {
    const value = numberFrom(low, high)(text);
    if (!Number.isInteger(value)) throw new InvalidArgumentError("Give a whole number.");
    return value;
  };
}

/** Gathers a flag that may repeat. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Gathers a `NAME=VALUE` flag that may repeat. */
export function repeatedPair(text: string, earlier: [string, string][] = []): [string, string][] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}
