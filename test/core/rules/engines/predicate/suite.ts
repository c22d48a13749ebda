/** Clauses and goals, one a line, that are valid both in a Predicate block and in SWI-Prolog. */

const lines = (text: string) => text.split("\n").filter((line) => line !== "");

export const CLAUSES = lines(String.raw`
n(1).
n(2).
n(3).
hue(red, warm).
hue(blue, cold).
hue(amber, warm).
hue(teal, cold).
first(X) :- n(X), !.
late(X, Y) :- n(X), !, n(Y).
late(9, 9).
inner(X) :- (n(X), X > 1, ! ; X = other).
inner(last).
guarded(X) :- ((n(X), !, X > 1) -> true ; X = no).
guarded(also).
then_cut(X) :- n(X), (X > 1 -> ! ; true).
then_cut(never).
opaque(X) :- call((n(X), !)).
opaque(after).
negated(X) :- n(X), \+ (n(Y), !, Y > X).
branch(R) :- (X = 1 ; true), (var(X) -> R = free ; R = X).
twice(X, X).
shape(f(X, g(X, Y)), Y).
shape([A, B|_], A-B).
shape("text", string).
shape(1.0, float).
shape(1, integer).
fact(0, 1) :- !.
fact(N, F) :- M is N - 1, fact(M, G), F is N * G.
fib(N, N) :- N < 2, !.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.
queens([], Q, Q).
queens(L, A, Q) :- select(X, L, R), safe(X, 1, A), queens(R, [X|A], Q).
safe(_, _, []).
safe(X, D, [Y|T]) :- X =\= Y + D, X =\= Y - D, E is D + 1, safe(X, E, T).
d(x, 1) :- !.
d(C, 0) :- number(C).
d(U + V, A + B) :- d(U, A), d(V, B).
d(U * V, A * V + U * B) :- d(U, A), d(V, B).
prove(true) :- !.
prove((A, B)) :- !, prove(A), prove(B).
prove(H) :- clause(H, B), prove(B).
add(X, Y, Z) :- Z is X + Y.
odd(X) :- X mod 2 =:= 1.
by_length(O, A, B) :- atom_length(A, X), atom_length(B, Y), compare(O, X, Y).
last(mine, mine).
down(0, []) :- !.
down(N, [p(N, H, "s", 0.5)|T]) :- N > 0, !, H is N // 2 + 1.5, M is N - 1, down(M, T).
zip([], [], []).
zip([A|As], [f(A, B, B)|Bs], [Z|Zs]) :- Z = g(B, _), zip(As, Bs, Zs).
total([], S, S).
total([X|Xs], A, S) :- B is A + X, total(Xs, B, S).
rising([_]).
rising([A, B|T]) :- A < B, rising([B|T]).
peel(s(X), N, R) :- M is N * 1000000, peel(X, M, R).
peel(z, N, N).
peel(1.5, _, float).
wide(a, 1).
wide(b, 2).
wide(_, 3).
wide(a, 4).
wide(1, 5).
wide(1.0, 6).
wide(f(x), 7).
wide(f, 8).
wide("a", 9).
wide([], 1).
wide([_], 2).
wide(_, 4).
`);

export const GOALS: Record<string, string[]> = {
  control: lines(String.raw`
n(X), n(Y), X < Y
first(X)
late(X, Y)
inner(X)
guarded(X)
then_cut(X)
opaque(X)
negated(X)
branch(R)
n(X), \+ X = 2
\+ \+ X = 1, var(X)
(n(X) -> Y = yes ; Y = no)
(n(7) -> Y = yes)
(n(X) *-> Y = yes ; Y = no)
(n(7) *-> Y = yes ; Y = no)
(n(X) *-> X > 1)
n(X), (X < 2 -> Y = low ; X < 3 -> Y = middle ; Y = high)
(X = 1 ; X = 2 ; X = 3), (Y = a ; Y = b)
once(n(X)), ignore(n(7)), not(n(8))
G = n(X), G
G = hue(C), call(G, warm)
call(add, 1, 2, X)
forall(n(X), X > 0)
forall(n(X), X > 1)
limit(2, n(X))
distinct(T, hue(_, T))
repeat, !
G = 3, call(G)
call(G)
atom_concat(no, where, G), call(G)
catch(throw(ball(1)), ball(X), true)
catch((n(X), X > 1, throw(at(X))), at(Y), true)
catch(catch(throw(a), b, R = inner), a, R = outer)
catch((catch(n(X), _, R = inner), X > 1, throw(late)), late, R = outer)
catch(n(X), _, true)
catch(X is 1 // 0, error(E, _), true)
`),
  loops: lines(String.raw`
down(3, L)
down(2, [p(2, 2.5, "s", 0.5), P])
down(2, [_, p(7, _, _, _)])
down(-1, L)
zip([1, 2], F, G)
zip([1, X], [f(1, a, Y), f(2, Z, b)], G)
zip([1, 2], [f(1, a, b)|_], G)
limit(3, zip([1|T], F, G))
member(X, [1, 2]), zip([X, X], F, _)
total([1, 2.5, 2 * 3], 0, S)
total([1, a], 0, S)
total([1, _], 0, S)
total([1|b], 0, S)
rising([1, 2, 3]), \+ rising([1, 3, 2])
peel(s(s(s(s(z)))), 7, R), peel(s(1.5), 1, F)
`),
  terms: lines(String.raw`
twice(f(X, b), f(a, Y))
shape(S, K)
shape(f(1, Z), 2)
shape(1, K)
shape("text", K)
f(X, Y, X) = f(1, Z, W)
f(X) \= f(1)
f(a, X) \= f(b, 1)
X == Y
X = Y, X == Y
1 = 1.0
unify_with_occurs_check(X, f(X))
unify_with_occurs_check(f(X, Y), f(Y, g(a)))
f(A, B, A) =@= f(C, D, C)
f(A, B) =@= f(C, C)
f(A, B) \=@= f(B, A)
compare(O, f(a), g), compare(P, 1, 1.0), compare(Q, a, a)
a @< b, f(b) @> f(a), 1 @=< 1, "z" @>= "a", g(a) @< f(a, a)
member(T, [a, [], "s", 1, 2.5, f(x), [1], _]), findall(K, (member(K, [var, nonvar, atom, number, integer, float, atomic, compound, callable, is_list, string, ground]), call(K, T)), Ks)
functor(f(a, b), N, A), functor(T, g, 2), functor(U, 7, 0), functor([1], M, B)
arg(N, f(a, b), X)
arg(3, f(a, b), X)
f(a, B) =.. L, T =.. [g, 1], U =.. [x]
copy_term(f(X, Y, X), C), term_variables(g(Y, X, Y), Vs)
d(x * x + 3, D)
last(A, B)
wide(a, N)
wide(1, N)
wide(f(_), N)
wide("a", N)
wide(z, N)
wide(K, 4)
wide([q], 2)
`),
  arithmetic: lines(String.raw`
member(A, [7, -7]), member(B, [2, -2]), Q is A // B, M is A mod B, R is A rem B, D is A div B, F is A / B
A is 6 / 3, B is 6.0 / 3, C is 0 * -1, D is -6 mod 3, E is 0.1 + 0.2, F is -(0.0)
fact(25, F), G is F // 1000003, H is F mod 1000003, I is F - F + 1, J is F / 5, K is F * 1.0
fib(15, F)
A is 9007199254740991 + 2, B is 94906267 * 94906267, A > 9007199254740991
A is 2 ** 10, B is 2 ** -1, C is 2 ^ 70, D is 2.0 ** 3, E is -1 ^ -3, F is 4 ** 0.5, G is 0 ^ 0
member(X, [2.5, -2.5, 3]), A is round(X), B is truncate(X), C is floor(X), D is ceiling(X), E is integer(X), F is sign(X), G is abs(X), H is float_integer_part(X), I is float_fractional_part(X)
A is max(1, 2.0), B is min(1, 2.0), C is max(1, 1.0), D is gcd(-12, 18), E is msb(1000)
A is 5 /\ 3, B is 5 \/ 3, C is 5 xor 3, D is \ 5, E is 1 << 62, F is -17 >> 2, G is (1 << 40) \/ 1
A is sqrt(16), B is exp(0), C is pi, D is atan2(1, 1), F is copysign(2, -0.0), G is cos(0), H is float(3)
A is 1.0e15, B is 1.0e-5, C is 123456789012345.0, F is epsilon
1 =:= 1.0, 1 =\= 2, 1 < 1.5, 2 >= 2, 2 =< 2, 3 < inf
1 is 1.0
E = 1 + 2 * 3, X is E * 2
X is 1 / 0
X is 1.0 / 0
X is 1 mod 0
X is 1.5 mod 2
X is sqrt(-1)
X is 1.0e308 * 10
X is Y + 1
Y = foo, X is Y + 1
Y = f(1), Y < 3
succ(A, 4), succ(4, B), plus(1, C, 3), plus(D, 1, 3), plus(1, 2, E)
succ(A, 0)
between(1, 3, X)
between(3, 1, X)
between(1, 3, 2), between(1, inf, X), X > 2, !
between(1, a, X)
`),
  lists: lines(String.raw`
member(X, [a, b, c])
limit(3, member(a, L))
memberchk(b-X, [a-1, b-2, b-3])
append(X, Y, [1, 2, 3])
append([[1], [], [2, 3]], L)
length([a, b], N), length(L, 2), length([a|T], 3)
limit(3, length(L, N))
length([a|b], N)
length(L, -1)
length([a, b], 1)
reverse([1, 2, 3], R)
nth0(I, [a, b], X)
nth1(2, [a, b], X), nth0(0, [a], Y)
nth1(0, [a], X)
nth1(5, [a], X)
nextto(X, Y, [1, 2, 3])
select(X, [a, b, c], R)
select(x, L, [a, b])
select(b, [a, b, b], z, L)
selectchk(b, [a, b, b], L)
permutation([1, 2, 3], P)
flatten([a, [b, [C, []], d]], L)
delete([a, f(1), b, f(2)], f(_), L)
numlist(1, 4, L), sum_list(L, S), sumlist(L, T), max_list(L, A), min_list(L, B)
max_list([], X)
max_member(X, [a, f(x), 3]), min_member(Y, [a, f(x), 3])
subtract([a, b, c], [b], S), intersection([a, b, c], [c, a], I), union([a, b], [c, a], U)
subset([a], [b, a]), is_set([a, b]), \+ is_set([a, a]), list_to_set([b, a, b, 1, 1.0, a], S)
msort([b, "s", 2, 1.0, 1, f(x), [], [1], 'Z', a, b, g(a, b)], L), sort([c, a, b, a], S)
sort(0, '@>=', [1, 3, 2, 3], A), sort(1, '@<', [f(2, a), f(1, b), f(2, c)], B), sort(2, '@>', [f(2, a), f(1, b)], C)
keysort([b-1, a-2, b-0, a-1], L), pairs_keys_values(L, K, V), pairs_keys(L, K), pairs_values(L, V)
keysort([a], L)
sort(L, S)
predsort(by_length, [ccc, a, bb, dd, e], L)
maplist(n, [X, Y]), X > Y
maplist(succ, [1, 2], L), maplist(add, L, L, M), foldl(add, M, 0, S)
maplist([X, Y]>>(Y is X * 2), [1, 2], L), foldl([A, B, C, D]>>(D is C + A * B), L, L, 0, S)
include(odd, [1, 2, 3], I), exclude(odd, [1, 2, 3], E), partition(odd, [1, 2, 3], A, B)
numlist(1, 6, L), queens(L, [], Q)
`),
  collecting: lines(String.raw`
findall(X-Y, (n(X), n(Y), X < Y), L)
findall(X, n(7), L), findall(Y, n(Y), M, [end])
findall(L, (n(X), findall(Y, between(1, X, Y), L)), Ls)
findall(f(X, Y, X), n(_), L)
findall(X, (n(X), !), L)
bagof(C, hue(C, T), L)
bagof(C, T^hue(C, T), L)
G = T^hue(C, T), setof(C, G, L)
setof(T-Cs, setof(C, hue(C, T), Cs), L)
bagof(X, n(7), L)
aggregate_all(count, n(_), C), aggregate_all(sum(X * 2), n(X), S), aggregate_all(max(X), n(X), A), aggregate_all(min(X), n(X), B)
aggregate_all(bag(T), hue(_, T), B), aggregate_all(set(T), hue(_, T), S), aggregate_all(count, fail, C), aggregate_all(sum(T), fail, Z)
aggregate_all(max(N, C), (hue(C, _), atom_length(C, N)), A), aggregate_all(min(N, C), (hue(C, _), atom_length(C, N)), B)
aggregate_all(max(X), fail, M)
`),
  database: lines(String.raw`
retractall(p(_)), assertz(p(1)), assertz(p(2)), asserta(p(0)), p(X)
retractall(p(_)), assertz(p(1)), assertz(p(2)), p(X), Y is X + 10, assertz(p(Y))
retractall(p(_)), assertz(p(1)), assertz(p(2)), p(X), ignore(retract(p(2)))
retractall(p(_)), assertz(p(1)), assertz(p(2)), retract(p(X)), ignore(retract(p(2)))
retractall(p(_)), assertz(p(1)), assertz(p(2)), retract(p(X)), findall(Y, p(Y), L)
retractall(p(_)), p(X)
retractall(p(_)), (X = 1, assert(p(f(X, Y, Y))), fail ; p(Z))
retractall(p(_)), assertz((p(X) :- n(X), X > 1, !)), assertz(p(z)), p(Y)
retractall(p(_)), assertz((p(X) :- n(X), X > 1)), \+ retract(p(_)), retract((p(A) :- B))
retractall(p(_)), forall(between(1, 40, N), assertz(p(N))), forall((p(N), N mod 7 > 0), retract(p(N))), asserta(p(_)), p(14), findall(X, p(X), L)
retractall(q(_, _)), forall((between(1, 30, N), K is N mod 3), assertz(q(K, N))), q(1, X), retractall(q(_, 28)), retractall(q(1, _))
retractall(p(_)), retractall(q(_, _)), assertz(p(1)), assertz(p(2)), assertz((q(X, Y) :- p(X), p(Y))), prove(q(A, B))
dynamic(spare/1), \+ spare(_)
X = (atom(_) :- true), assertz(X)
assertz(X)
`),
  reports: lines(String.raw`
aggregate(count, C^hue(C, T), N)
aggregate(bag(C), hue(C, T), L), aggregate(sum(X), n(X), S), aggregate(max(X, a), n(X), M)
aggregate(count, hue(_, none), N)
order_by([asc(T), desc(C)], hue(C, T))
order_by([desc(T)], hue(C, T))
limit(2, order_by([desc(X * 2)], n(X)))
nth0(N, [a, b, c], X, R)
nth1(2, [a, b, c], X, R), nth1(3, L, z, [a, b]), \+ nth0(1, [a], _, _)
nth1(0, [a], _, _)
nth1(N, L, z, [a, b])
clumped([a, a, b, a], L), clumped([], E), group_pairs_by_key([a-1, a-2, b-3], G)
convlist(twice, [1, 2], L), convlist(hue, [red, none, teal], M)
list_to_ord_set([c, a, c], S), ord_union(S, [b, c], U), ord_add_element(U, 1, V), ord_memberchk(b, V), \+ ord_memberchk(_, V)
`),
  text: lines(String.raw`
atom_length(hello, N), atom_chars(hi, C), atom_codes(hi, D), atom_chars(A, [o, k]), char_code(B, 97), char_code(a, E)
atom_length(X, N)
atom_number('12', A), atom_number('-1.5e3', B), \+ atom_number(abc, _), number_codes(C, [52, 50]), number_chars(D, ['0', '.', '5'])
number_chars(X, [a])
atom_string(A, "x y"), atom_string(abc, S), number_string(N, "42"), string_chars(T, [a]), string_codes("ab", C), string_length("abc", L)
upcase_atom('a b', A), downcase_atom('AB', B), string_upper("a", C), string_lower("B", D)
atom_concat(a, 1, X), atom_concat(Y, c, abc), atom_concat(a, Z, abc), string_concat("a", b, S)
atom_concat(X, Y, ab)
sub_atom(abc, B, L, A, S)
sub_atom(banana, B, _, A, ana)
sub_atom(hello, _, 2, 0, S), sub_atom(hello, 1, _, 1, T), sub_string("hello", 0, 1, _, U)
atomic_list_concat([a, 1, "s", 2.0], X), atomic_list_concat([a, b], ', ', Y), atomic_list_concat(L, ',', 'a,b,,c')
split_string("a, b ,c", ",", " ", A), split_string("/x//y/", "/", "", B), split_string("  x  ", "", " ", C), split_string("a  b", " ", " ", D)
X = [-(1), - a, 1 - -1, 1 - (2 - 3), 1 - 2 - 3, 2 * (1 + 2), -(a + b), -(-(a)), \+ a, a = b, a:b:c, 1 is 2, a mod b, [a|b], {a, b}]
X = f((a, b), (a :- b, c ; d -> e), 'A b', 'it''s', "say \"x\"", '\n', [], '', +, 'hello'(x), a = (\+ b), \+ (a, b), été)
write(f('A b', "s", [1, 2])), nl, print('A'), tab(2), write_canonical([1 + 2, 'B']), writeln(end)
format("~w and ~q, ~a ~d ~2f ~D ~s ~c~~ ~e~n", ['A b', 'A b', x, 12, 3.14159, 1234567, "ab", 65, 1.5]), format("one~n"), format("~w~n", only)
format("~w~t~10|~w~n~t~w~6|~t~2d~8+~n~*c~i~n", [ab, cd, right, 1234, 3, 42, skipped]), format(atom(A), "~w-~w", [a, b])
`),
};
