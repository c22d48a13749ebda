import { encodeTerm } from "../machine/encoding";
import { Ball, needInteger, refuse } from "../machine/errors";
import { evaluate } from "../machine/evaluate";
import type { Attempts, Builtin } from "../machine/instructions";
import { add } from "../machine/numbers";
import { Float, makeList, type Numeric, Variable } from "../machine/terms";
import { Bag } from "../machine/walk";

function* forever(): Attempts {
  for (;;) yield true;
}

const addTo = (bag: Bag, value: Numeric): Numeric => (bag.count = add(bag.count, value));

export const CONTROL_BUILTINS: Record<string, Builtin> = {
  "repeat/0": forever,
  "throw/1": ([ball]) => {
    if (ball instanceof Variable) refuse("nonvar", ball);
    throw new Ball(ball);
  },
  "random/1": ([value], search) => search.unify(value, new Float(search.host.random.next())),
  "random_between/3": ([from, to, value], search) => {
    const count = needInteger(to) - needInteger(from) + 1;
    return count > 0 && search.unify(value, needInteger(from) + search.host.random.below(count));
  },

  "new_bag/1": ([bag], search) => search.unify(bag, new Bag()),
  "put_in_bag/2": ([bag, item], { bindings }) => {
    const { items, guard } = bag as Bag;
    return items.push(bindings.copy(item, undefined, guard)) > 0;
  },
  "bag_items/3": ([bag, list, tail], search) =>
    search.unify(list, makeList((bag as Bag).items, tail)),
  "count_in_bag/2": ([bag, count], search) => search.unify(count, addTo(bag as Bag, 1)),
  "add_in_bag/2": ([bag, value]) => {
    addTo(bag as Bag, evaluate(value));
    return true;
  },
  "bag_count/2": ([bag, count], search) => search.unify(count, (bag as Bag).count),
  "new_in_bag/2": ([bag, item]) => {
    const keys = ((bag as Bag).keys ??= new Set());
    return keys.size < keys.add(JSON.stringify(encodeTerm(item))).size;
  },
};
