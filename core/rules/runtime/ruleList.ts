/** Indices of rules. Unlike an array, it keeps its room when it is emptied. */
export class RuleList {
  readonly items: number[] = [];
  count = 0;

  add(rule: number): void {
    this.items[this.count++] = rule;
  }
}
