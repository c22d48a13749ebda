import { Random } from "../../core/base/random";

/** A made-up table of fruit as CSV: `fruit` follows from size and sugar, `price` from weight. */
export function orchardCsv(rows: number, seed = 1) {
  const random = new Random(seed);
  const lines = Array.from({ length: rows }, () => {
    const [width, sugar] = [random.between(4, 10), random.between(8, 18)];
    const fruit = width < 6 ? "plum" : sugar + random.between(-1, 1) > 13 ? "pear" : "apple";
    const price = 0.2 * width + random.between(0, 0.05);
    const farm = ["Hill", "Vale"][random.below(2)];
    return [width.toFixed(2), sugar.toFixed(1), farm, price.toFixed(2), fruit].join(",");
  });
  return `width,sugar,farm,price,fruit\n${lines.join("\n")}\n`;
}
