/**
 * The predicates that are written in Prolog. Only those named in `language/predicates/library.ts`
 * can be called from a block. Each clause starts at the margin.
 */
export const LIBRARY_CLAUSES = String.raw`
once(G) :- call(G), !.
ignore(G) :- (call(G) -> true ; true).
not(G) :- \+ call(G).
tnot(G) :- \+ call(G).
forall(Each, Holds) :- \+ (call(Each), \+ call(Holds)).
'^'(_, G) :- call(G).
catch(G, Ball, Recover) :- watch_for(Ball, Exited, Caught),
  (Caught == true -> call(Recover) ; call(G), Exited = true).
limit(Most, G) :- Most > 0, new_bag(B), call(G), count_in_bag(B, N), (N >= Most -> ! ; true).
distinct(G) :- distinct(G, G).
distinct(Witness, G) :- new_bag(B), call(G), new_in_bag(B, Witness).

order_by(Specs, G) :- term_variables(G, Vs), findall(Specs-Vs, G, Found),
  length(Specs, N), sort_by_each(N, Found, Sorted), member(_-Vs, Sorted).
sort_by_each(0, L, L) :- !.
sort_by_each(N, L, Sorted) :- findall(S-(Ss-Vs), (member(Ss-Vs, L), nth1(N, Ss, S)), Keyed),
  (Keyed = [desc(_)-_|_] -> sort(1, @>=, Keyed, Pairs) ; keysort(Keyed, Pairs)),
  pairs_values(Pairs, Next), M is N - 1, sort_by_each(M, Next, Sorted).

findall(T, G, L) :- findall(T, G, L, []).
findall(T, G, L, Tail) :- new_bag(B), (call(G), put_in_bag(B, T), fail ; bag_items(B, L, Tail)).
setof(T, G, Set) :- bagof(T, G, Bag), sort(Bag, Set).
bagof(T, G, Bag) :- unquantified(G, Goal, T, Bound),
  term_variables(Bound, Hidden), term_variables(Hidden-Goal, All), append(Hidden, Free, All),
  ( Free == [] -> findall(T, Goal, Bag), Bag \== []
  ; findall(Free-T, Goal, Pairs), (ground(Pairs) -> true ; share_witnesses(Pairs, _)),
    keysort(Pairs, Sorted), groups(Sorted, Groups), member(Free-Bag, Groups) ).
unquantified(G, Goal, Bound0, Bound) :-
  (nonvar(G), G = V^Inner -> unquantified(Inner, Goal, V-Bound0, Bound) ; Goal = G, Bound = Bound0).
share_witnesses([], _).
share_witnesses([W-_|Pairs], Shared) :-
  term_variables(W, Vs), append(Vs, _, Shared), share_witnesses(Pairs, Shared).
groups([], []).
groups([K-V|Pairs], [K-[V|Vs]|Groups]) :- same_key(Pairs, K, Vs, Rest), groups(Rest, Groups).
same_key([K2-V|Pairs], K, [V|Vs], Rest) :- K2 == K, !, same_key(Pairs, K, Vs, Rest).
same_key(Rest, _, [], Rest).

aggregate_all(What, _, _) :- var(What), !, throw(error(instantiation_error, _)).
aggregate_all(count, G, N) :- !, new_bag(B), (call(G), count_in_bag(B, _), fail ; bag_count(B, N)).
aggregate_all(sum(E), G, Sum) :- !, new_bag(B), (call(G), add_in_bag(B, E), fail ; bag_count(B, Sum)).
aggregate_all(bag(T), G, Bag) :- !, findall(T, G, Bag).
aggregate_all(set(T), G, Set) :- !, findall(T, G, Bag), sort(Bag, Set).
aggregate_all(max(E), G, Max) :- !, findall(E, G, [H|T]), First is H, max_from(T, First, Max).
aggregate_all(min(E), G, Min) :- !, findall(E, G, [H|T]), First is H, min_from(T, First, Min).
aggregate_all(max(E, W), G, max(X, Y)) :- !, findall(E-W, G, [H|T]), best(T, 1, H, V-Y), X is V.
aggregate_all(min(E, W), G, min(X, Y)) :- !, findall(E-W, G, [H|T]), best(T, -1, H, V-Y), X is V.
aggregate_all(What, _, _) :- throw(error(type_error(aggregate_template, What), _)).
aggregate(What, G, Result) :- What =.. [Kind|Parts], bagof(Parts, G, All),
  same_length(Parts, Each), Own =.. [Kind|Each], aggregate_all(Own, member(Each, All), Result).
best([], _, Best, Best).
best([E-W|T], Sign, E0-W0, Best) :-
  (Sign * E > Sign * E0 -> best(T, Sign, E-W, Best) ; best(T, Sign, E0-W0, Best)).

member(X, [H|T]) :- member_from(T, X, H).
member_from(_, X, X).
member_from([H|T], X, _) :- member_from(T, X, H).
memberchk(X, L) :- member(X, L), !.
append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).
append([], []).
append([L|Ls], All) :- append(L, Rest, All), append(Ls, Rest).
reverse(L, R) :- (is_list(L) -> reverse_onto(L, [], R) ; reverse_onto(L, [], R, R)).
reverse_onto([], R, R).
reverse_onto([H|T], Done, R) :- reverse_onto(T, [H|Done], R).
reverse_onto([], R, R, []).
reverse_onto([H|T], Done, R, [_|Bound]) :- reverse_onto(T, [H|Done], R, Bound).
nth0(N, L, X) :- nth_from(0, N, L, X).
nth1(N, L, X) :- nth_from(1, N, L, X).
nth_from(Base, N, L, X) :- var(N), !, L = [H|T], nth_search(T, H, X, Base, N).
nth_from(Base, N, L, X) :- succ(N, _), N >= Base, Skip is N - Base, nth_skip(Skip, L, X).
nth_search(_, X, X, N, N).
nth_search([H|T], _, X, At, N) :- Next is At + 1, nth_search(T, H, X, Next, N).
nth_skip(Skip, [H|T], X) :- (Skip =:= 0 -> X = H ; Left is Skip - 1, nth_skip(Left, T, X)).
nth0(N, L, X, Rest) :- (var(N) -> true ; succ(N, _), length(Front, N)),
  take_after(Front, L, X, Rest), length(Front, N).
nth1(N, _, _, _) :- integer(N), N < 1, throw(error(type_error(positive_integer, N), _)).
nth1(N, L, X, Rest) :- (var(N) -> true ; M is N - 1), nth0(M, L, X, Rest), N is M + 1.
take_after([], [X|Rest], X, Rest).
take_after([H|Front], [H|T], X, [H|Rest]) :- take_after(Front, T, X, Rest).
last([H|T], X) :- last_from(T, H, X).
last_from([], X, X).
last_from([H|T], _, X) :- last_from(T, H, X).
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|T]) :- nextto(X, Y, T).
same_length([], []).
same_length([_|A], [_|B]) :- same_length(A, B).
select(X, [H|T], Rest) :- select_from(T, H, X, Rest).
select_from(T, X, X, T).
select_from([Next|T], H, X, [H|Rest]) :- select_from(T, Next, X, Rest).
select(X, [X|T], Y, [Y|T]).
select(X, [H|T], Y, [H|R]) :- select(X, T, Y, R).
selectchk(X, L, Rest) :- select(X, L, Found), !, Rest = Found.
permutation(L, P) :- same_length(L, P), permute(L, P).
permute([], []).
permute(L, [H|T]) :- select(H, L, Rest), permute(Rest, T).
flatten(Nested, Flat) :- flatten_onto(Nested, [], Found), !, Flat = Found.
flatten_onto(X, Tail, [X|Tail]) :- var(X), !.
flatten_onto([], Tail, Tail) :- !.
flatten_onto([H|T], Tail, Flat) :- !, flatten_onto(H, Middle, Flat), flatten_onto(T, Tail, Middle).
flatten_onto(X, Tail, [X|Tail]).
delete([], _, []).
delete([H|T], X, Kept) :- (H \= X -> Kept = [H|Rest] ; Kept = Rest), delete(T, X, Rest).
clumped(L, Counts) :- pairs_keys(Pairs, L), !, groups(Pairs, Groups), count_groups(Groups, Counts).
count_groups([], []).
count_groups([K-Vs|Groups], [K-N|Counts]) :- length(Vs, N), count_groups(Groups, Counts).
random_member(X, L) :- length(L, N), random_between(1, N, At), nth1(At, L, X).

subtract([], _, []).
subtract([H|T], L, R) :- (memberchk(H, L) -> R = Rest ; R = [H|Rest]), subtract(T, L, Rest).
intersection([], _, []).
intersection([H|T], L, R) :- (memberchk(H, L) -> R = [H|Rest] ; R = Rest), intersection(T, L, Rest).
union([], L, L).
union([H|T], L, R) :- (memberchk(H, L) -> R = Rest ; R = [H|Rest]), union(T, L, Rest).
subset([], _).
subset([H|T], L) :- memberchk(H, L), subset(T, L).
list_to_ord_set(L, Set) :- sort(L, Set).
ord_union(A, B, Set) :- append(A, B, Both), sort(Both, Set).
ord_add_element(A, X, Set) :- sort([X|A], Set).
ord_memberchk(X, Set) :- is_list(Set), member(Y, Set), X == Y, !.
is_set(L) :- is_list(L), sort(L, Set), same_length(L, Set).

sum_list(L, Sum) :- sum_from(L, 0, Sum).
sumlist(L, Sum) :- sum_from(L, 0, Sum).
sum_from([], Sum, Sum).
sum_from([H|T], Done, Sum) :- Next is Done + H, sum_from(T, Next, Sum).
max_list([H|T], Max) :- max_from(T, H, Max).
max_from([], Max, Max).
max_from([H|T], Done, Max) :- Next is max(Done, H), max_from(T, Next, Max).
min_list([H|T], Min) :- min_from(T, H, Min).
min_from([], Min, Min).
min_from([H|T], Done, Min) :- Next is min(Done, H), min_from(T, Next, Min).
max_member(Max, L) :- msort(L, Sorted), last(Sorted, Max).
min_member(Min, L) :- msort(L, [Min|_]).

predsort(P, L, Sorted) :- length(L, N),
  ( N < 2 -> Sorted = L
  ; Half is N // 2, length(Front, Half), append(Front, Back, L),
    predsort(P, Front, A), predsort(P, Back, B), merge_by(A, B, P, Merged), !, Sorted = Merged ).
merge_by([], L, _, L) :- !.
merge_by(L, [], _, L) :- !.
merge_by([A|As], [B|Bs], P, [H|T]) :- call(P, Order, A, B), !,
  ( Order == '<' -> H = A, merge_by(As, [B|Bs], P, T)
  ; Order == '>' -> H = B, merge_by([A|As], Bs, P, T)
  ; Order == '=', H = A, merge_by(As, Bs, P, T) ).
pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).
pairs_keys([], []).
pairs_keys([K-_|Pairs], [K|Keys]) :- pairs_keys(Pairs, Keys).
group_pairs_by_key(Pairs, Groups) :- groups(Pairs, Groups).
pairs_values([], []).
pairs_values([_-V|Pairs], [V|Values]) :- pairs_values(Pairs, Values).

maplist(G, As) :- map(As, G).
maplist(G, As, Bs) :- map(As, Bs, G).
maplist(G, As, Bs, Cs) :- map(As, Bs, Cs, G).
maplist(G, As, Bs, Cs, Ds) :- map(As, Bs, Cs, Ds, G).
map([], _).
map([A|As], G) :- call(G, A), map(As, G).
map([], [], _).
map([A|As], [B|Bs], G) :- call(G, A, B), map(As, Bs, G).
map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), map(As, Bs, Cs, G).
map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), map(As, Bs, Cs, Ds, G).
foldl(G, As, V0, V) :- fold(As, G, V0, V).
foldl(G, As, Bs, V0, V) :- fold(As, Bs, G, V0, V).
fold([], _, V, V).
fold([A|As], G, V0, V) :- call(G, A, V0, V1), fold(As, G, V1, V).
fold([], [], _, V, V).
fold([A|As], [B|Bs], G, V0, V) :- call(G, A, B, V0, V1), fold(As, Bs, G, V1, V).
convlist(G, As, Bs) :- convert(As, G, Bs).
convert([], _, []).
convert([A|As], G, Out) :- (call(G, A, B) -> Out = [B|Bs] ; Out = Bs), convert(As, G, Bs).
include(G, L, In) :- divide(L, G, In, _).
exclude(G, L, Out) :- divide(L, G, _, Out).
partition(G, L, In, Out) :- divide(L, G, In, Out).
divide([], _, [], []).
divide([H|T], G, In, Out) :-
  (call(G, H) -> In = [H|Ins], Out = Outs ; In = Ins, Out = [H|Outs]), divide(T, G, Ins, Outs).

'>>'(Ps, G) :- lambda(Ps, G, []).
'>>'(Ps, G, A) :- lambda(Ps, G, [A]).
'>>'(Ps, G, A, B) :- lambda(Ps, G, [A, B]).
'>>'(Ps, G, A, B, C) :- lambda(Ps, G, [A, B, C]).
'>>'(Ps, G, A, B, C, D) :- lambda(Ps, G, [A, B, C, D]).
lambda(Ps, G, Args) :- copy_term(Ps-G, Own-Body),
  (Ps = Shared/_ -> Own = Shared/Names ; Names = Own),
  append(Names, Extra, Args), Call =.. [call, Body|Extra], call(Call).
`;
