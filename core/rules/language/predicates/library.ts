/** The built-in predicates and arithmetic functions of the Predicate engine, as `name/arity`. */

const words = (text: string): string[] => text.trim().split(/\s+/);

/** A block cannot define or change these. */
export const SYSTEM_PREDICATES: ReadonlySet<string> = new Set(
  words(String.raw`
    ,/2 ;/2 ->/2 *->/2 \+/1 !/0 true/0 fail/0 false/0 once/1 repeat/0 catch/3 throw/1
    call/1 call/2 call/3 call/4 call/5 call/6 call/7 call/8 findall/3 bagof/3 setof/3
    =/2 \=/2 ==/2 \==/2 @</2 @>/2 @=</2 @>=/2 compare/3 unify_with_occurs_check/2
    is/2 =:=/2 =\=/2 </2 >/2 =</2 >=/2
    var/1 nonvar/1 atom/1 number/1 integer/1 float/1 atomic/1 compound/1 callable/1 ground/1
    functor/3 arg/3 =../2 copy_term/2 term_variables/2
    atom_length/2 atom_chars/2 atom_codes/2 char_code/2 atom_concat/3 sub_atom/5
    number_codes/2 number_chars/2 length/2 sort/2 keysort/2
    asserta/1 assertz/1 retract/1 retractall/1 clause/2 dynamic/1
    write/1 writeq/1 write_canonical/1 nl/0
  `),
);

/** A block that defines one of these uses its own. */
export const LIBRARY_PREDICATES: ReadonlySet<string> = new Set(
  words(String.raw`
    not/1 tnot/1 ignore/1 forall/2 ^/2 findall/4 aggregate_all/3 limit/2 distinct/1 distinct/2 assert/1
    aggregate/3 order_by/2 nth0/4 nth1/4 clumped/2 convlist/3 group_pairs_by_key/2
    list_to_ord_set/2 ord_union/3 ord_add_element/3 ord_memberchk/2
    =@=/2 \=@=/2 is_list/1 string/1 between/3 succ/2 plus/3
    member/2 memberchk/2 append/2 append/3 reverse/2 nth0/3 nth1/3 last/2 nextto/3 same_length/2
    select/3 select/4 selectchk/3 permutation/2 flatten/2 delete/3 numlist/3
    subtract/3 intersection/3 union/3 subset/2 list_to_set/2 is_set/1
    sum_list/2 sumlist/2 max_list/2 min_list/2 max_member/2 min_member/2
    msort/2 sort/4 predsort/3 pairs_keys/2 pairs_values/2 pairs_keys_values/3
    maplist/2 maplist/3 maplist/4 maplist/5 foldl/4 foldl/5 include/3 exclude/3 partition/4
    >>/2 >>/3 >>/4 >>/5 >>/6
    atom_number/2 atom_string/2 number_string/2 atomic_list_concat/2 atomic_list_concat/3
    upcase_atom/2 downcase_atom/2 string_upper/2 string_lower/2 string_length/2 string_concat/3
    string_chars/2 string_codes/2 sub_string/5 split_string/4
    writeln/1 print/1 tab/1 format/1 format/2 format/3
    random/1 random_between/3 random_member/2
  `),
);

export const ARITHMETIC_FUNCTIONS: ReadonlySet<string> = new Set(
  words(String.raw`
    +/2 -/2 */2 //2 ///2 mod/2 rem/2 div/2 gcd/2 min/2 max/2 **/2 ^/2 -/1 +/1 abs/1 sign/1
    >>/2 <</2 /\/2 \//2 xor/2 \/1 msb/1 succ/1
    sqrt/1 exp/1 log/1 log/2 log2/1 log10/1 sin/1 cos/1 tan/1 asin/1 acos/1 atan/1 atan/2 atan2/2
    sinh/1 cosh/1 tanh/1 copysign/2
    float/1 integer/1 round/1 truncate/1 floor/1 ceiling/1 float_integer_part/1
    float_fractional_part/1 pi/0 e/0 inf/0 epsilon/0 max_integer/0 min_integer/0
  `),
);

/** The control constructs, all of whose arguments are goals of the same clause. */
export const CONTROL: ReadonlySet<string> = new Set([",/2", ";/2", "->/2", "*->/2", "\\+/1"]);

/** For a predicate that calls its arguments: their positions, and how many arguments it adds. */
export function calledArguments(name: string, arity: number): [position: number, added: number][] {
  const key = `${name}/${arity}`;
  if (!SYSTEM_PREDICATES.has(key) && !LIBRARY_PREDICATES.has(key)) return [];
  const goals = (...positions: number[]): [number, number][] => positions.map((at) => [at, 0]);
  if (CONTROL.has(key)) return arity === 1 ? goals(0) : goals(0, 1);
  switch (name) {
    case "once":
    case "ignore":
    case "not":
    case "tnot":
      return goals(0);
    case "forall":
      return goals(0, 1);
    case "catch":
      return goals(0, 2);
    case "findall":
    case "bagof":
    case "setof":
    case "aggregate_all":
    case "aggregate":
    case "order_by":
    case "limit":
    case "^":
      return goals(1);
    case "distinct":
      return goals(arity - 1);
    case "call":
    case "maplist":
    case "convlist":
    case "foldl":
      return [[0, arity - 1]];
    case "include":
    case "exclude":
    case "partition":
      return [[0, 1]];
    case "predsort":
      return [[0, 3]];
    default:
      return [];
  }
}
