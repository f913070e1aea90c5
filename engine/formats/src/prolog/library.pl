% The predicates that a background may call without defining them. Each leans only on built-ins and on
% helpers whose names start with `$`, so that a background may redefine any of them.

once(G) :- call(G), !.
ignore(G) :- (call(G) -> true ; true).
forall(C, A) :- \+ (C, \+ A).
_ ^ G :- call(G).
_ : G :- call(G).
apply(G, As) :- G =.. L, '$append'(L, As, M), H =.. M, call(H).
aggregate_all(S, G, R) :- '$aggregate'(S, G, R).
'$aggregate'(count, G, N) :- findall(x, G, L), '$length'(L, 0, N).
'$aggregate'(sum(E), G, S) :- findall(E, G, L), '$sum'(L, 0, S).
'$aggregate'(max(E), G, M) :- findall(E, G, [H|T]), '$max'(T, H, M).
'$aggregate'(min(E), G, M) :- findall(E, G, [H|T]), '$min'(T, H, M).
'$aggregate'(bag(E), G, L) :- findall(E, G, L).
'$aggregate'(set(E), G, S) :- findall(E, G, L), '$sort'(0, @<, L, S).
bagof(T, G, L) :- '$bagof'(T, G, L).
setof(T, G, S) :- '$bagof'(T, G, L), '$sort'(0, @<, L, S).
'$bagof'(T, G, L) :-
    '$inner'(G, T, H, Bound), term_variables(Bound, Bs), term_variables(Bs-H, All), '$append'(Bs, Free, All), !,
    findall(Free-T, H, Pairs), '$sort'(1, @=<, Pairs, Sorted), '$group'(Sorted, Free, L).
'$inner'(G, B, G, B) :- var(G), !.
'$inner'(V^G, B, H, C) :- !, '$inner'(G, V-B, H, C).
'$inner'(G, B, G, B).
'$group'([K-V|Pairs], Key, L) :- '$run'(Pairs, K, Vs, Rest), (Key = K, L = [V|Vs] ; '$group'(Rest, Key, L)).
'$run'([J-V|Pairs], K, [V|Vs], Rest) :- J = K, !, '$run'(Pairs, K, Vs, Rest).
'$run'(Rest, _, [], Rest).

write(_). print(_). writeln(_). writeq(_). write_canonical(_). nl. tab(_). format(_). format(_, _).

succ(A, B) :- integer(A), !, A >= 0, B is A + 1.
succ(A, B) :- (integer(B), var(A) -> B > 0, A is B - 1 ; throw(error(instantiation_error, _))).
plus(A, B, C) :- (var(C) -> C is A + B ; var(B) -> B is C - A ; A is C - B).
between(L, H, X) :- nonvar(X), !, integer(X), X >= L, X =< H.
between(L, H, X) :- L =< H, '$between'(L, H, X).
'$between'(L, H, X) :- (L =:= H -> X = L ; X = L ; M is L + 1, '$between'(M, H, X)).
numlist(L, H, Ns) :- L =< H, findall(X, '$between'(L, H, X), Ns).
X in L..H :- X #>= L, X #=< H.

is_list(L) :- nonvar(L), '$is_list'(L).
'$is_list'([]).
'$is_list'([_|T]) :- nonvar(T), '$is_list'(T).
length(L, N) :- (var(N) -> '$length'(L, 0, N) ; N >= 0, '$sized'(N, L)).
'$length'([], N, N).
'$length'([_|T], M, N) :- K is M + 1, '$length'(T, K, N).
'$sized'(0, L) :- !, L = [].
'$sized'(N, [_|T]) :- M is N - 1, '$sized'(M, T).
member(X, L) :- '$member'(X, L).
memberchk(X, L) :- '$member'(X, L), !.
'$member'(X, [X|_]).
'$member'(X, [_|T]) :- '$member'(X, T).
append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).
'$append'([], L, L).
'$append'([H|T], L, [H|R]) :- '$append'(T, L, R).
append([], []).
append([L|Ls], R) :- '$append'(L, S, R), append(Ls, S).
prefix(P, L) :- '$append'(P, _, L).
reverse(L, R) :- '$reverse'(L, [], R).
'$reverse'([], R, R).
'$reverse'([H|T], S, R) :- '$reverse'(T, [H|S], R).
last([X], X).
last([_,H|T], X) :- last([H|T], X).
nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|T]) :- nextto(X, Y, T).
nth0(I, L, X) :- '$nth'(L, 0, I, X).
nth1(I, L, X) :- '$nth'(L, 1, I, X).
'$nth'([H|T], N, I, X) :- (I == N -> X = H ; I = N, X = H ; M is N + 1, '$nth'(T, M, I, X)).
select(X, L, R) :- '$select'(X, L, R).
selectchk(X, L, R) :- '$select'(X, L, R), !.
'$select'(X, [X|T], T).
'$select'(X, [H|T], [H|R]) :- '$select'(X, T, R).
select(X, [X|T], Y, [Y|T]).
select(X, [H|T], Y, [H|R]) :- select(X, T, Y, R).
permutation([], []).
permutation(L, [H|T]) :- L = [_|_], '$select'(H, L, R), permutation(R, T).
same_length([], []).
same_length([_|S], [_|T]) :- same_length(S, T).
delete([], _, []).
delete([H|T], X, R) :- (H \= X -> R = [H|S] ; R = S), delete(T, X, S).
subtract([], _, []).
subtract([H|T], L, R) :- ('$member'(H, L) -> R = S ; R = [H|S]), subtract(T, L, S).
intersection([], _, []).
intersection([H|T], L, R) :- ('$member'(H, L) -> R = [H|S] ; R = S), intersection(T, L, S).
union([], L, L).
union([H|T], L, R) :- ('$member'(H, L) -> R = S ; R = [H|S]), union(T, L, S).
subset([], _).
subset([H|T], L) :- '$member'(H, L), !, subset(T, L).
list_to_set(L, S) :- '$distinct'(L, [], S).
'$distinct'([], _, []).
'$distinct'([H|T], Seen, R) :- ('$member'(X, Seen), X == H -> R = S ; R = [H|S]), '$distinct'(T, [H|Seen], S).
is_set(L) :- '$distinct'(L, [], S), S == L.
flatten(L, F) :- '$flatten'(L, [], G), F = G.
'$flatten'(X, T, [X|T]) :- var(X), !.
'$flatten'([], T, T) :- !.
'$flatten'([H|R], T, F) :- !, '$flatten'(H, G, F), '$flatten'(R, T, G).
'$flatten'(X, T, [X|T]).
sum_list(L, S) :- '$sum'(L, 0, S).
sumlist(L, S) :- '$sum'(L, 0, S).
'$sum'([], S, S).
'$sum'([H|T], A, S) :- B is A + H, '$sum'(T, B, S).
max_list([H|T], M) :- '$max'(T, H, M).
'$max'([], M, M).
'$max'([H|T], A, M) :- B is max(A, H), '$max'(T, B, M).
min_list([H|T], M) :- '$min'(T, H, M).
'$min'([], M, M).
'$min'([H|T], A, M) :- B is min(A, H), '$min'(T, B, M).
max_member(M, L) :- '$sort'(0, @>=, L, [M|_]).
min_member(M, L) :- '$sort'(0, @=<, L, [M|_]).
sort(L, S) :- '$sort'(0, @<, L, S).
msort(L, S) :- '$sort'(0, @=<, L, S).
keysort(L, S) :- '$sort'(1, @=<, L, S).
sort(K, O, L, S) :- '$sort'(K, O, L, S).
list_to_ord_set(L, S) :- '$sort'(0, @<, L, S).
pairs_keys_values([], [], []).
pairs_keys_values([K-V|T], [K|Ks], [V|Vs]) :- pairs_keys_values(T, Ks, Vs).
pairs_keys([], []).
pairs_keys([K-_|T], [K|Ks]) :- pairs_keys(T, Ks).
pairs_values([], []).
pairs_values([_-V|T], [V|Vs]) :- pairs_values(T, Vs).
maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
foldl(_, [], V, V).
foldl(G, [H|T], U, W) :- call(G, H, U, V), foldl(G, T, V, W).
include(_, [], []).
include(G, [H|T], R) :- (call(G, H) -> R = [H|S] ; R = S), include(G, T, S).
exclude(_, [], []).
exclude(G, [H|T], R) :- (call(G, H) -> R = S ; R = [H|S]), exclude(G, T, S).
partition(_, [], [], []).
partition(G, [H|T], I, E) :- (call(G, H) -> I = [H|J], E = F ; I = J, E = [H|F]), partition(G, T, J, F).

functor(T, N, A) :- nonvar(T), !, T =.. [N|As], '$length'(As, 0, A).
functor(T, N, A) :- A >= 0, '$sized'(A, As), T =.. [N|As].
arg(I, T, X) :- T =.. [_|As], '$nth'(As, 1, I, X).
copy_term(T, C) :- findall(T, true, [C]).
ground(T) :- term_variables(T, []).
atom_codes(A, Cs) :- (nonvar(A) -> '$codes'(A, Cs) ; '$atom'(Cs, A)).
number_codes(N, Cs) :- (nonvar(N) -> '$codes'(N, Cs) ; '$number'(Cs, N)).
name(X, Cs) :- (nonvar(X) -> '$codes'(X, Cs) ; '$number'(Cs, N) -> X = N ; '$atom'(Cs, X)).
atom_number(A, N) :- (nonvar(A) -> '$codes'(A, Cs), '$number'(Cs, N) ; '$codes'(N, Cs), '$atom'(Cs, A)).
atom_length(A, N) :- '$codes'(A, Cs), '$length'(Cs, 0, N).
char_code(A, C) :- '$chars'([C], [A]).
atom_chars(A, As) :- (nonvar(A) -> '$codes'(A, Cs), '$chars'(Cs, As) ; '$chars'(Cs, As), '$atom'(Cs, A)).
'$chars'([], []) :- !.
'$chars'([C|Cs], [A|As]) :- (nonvar(A) -> '$codes'(A, [C]) ; '$atom'([C], A)), '$chars'(Cs, As).
atom_concat(A, B, C) :- nonvar(A), nonvar(B), !, '$codes'(A, X), '$codes'(B, Y), '$append'(X, Y, Z), '$atom'(Z, C).
atom_concat(A, B, C) :- '$codes'(C, Z), '$append'(X, Y, Z), '$atom'(X, A), '$atom'(Y, B).
sub_atom(A, Before, Length, After, S) :-
    '$codes'(A, Cs), '$append'(X, Rest, Cs), '$length'(X, 0, Before), '$append'(Y, Z, Rest),
    '$length'(Y, 0, Length), '$length'(Z, 0, After), '$atom'(Y, S).
atomic_list_concat(As, A) :- '$joined'(As, [], Cs), '$atom'(Cs, A).
atomic_list_concat(As, Gap, A) :- '$codes'(Gap, Gs), '$joined'(As, Gs, Cs), '$atom'(Cs, A).
'$joined'([], _, []).
'$joined'([A], _, Cs) :- !, '$codes'(A, Cs).
'$joined'([A|As], Gs, Cs) :- '$codes'(A, Xs), '$joined'(As, Gs, Ys), '$append'(Gs, Ys, Zs), '$append'(Xs, Zs, Cs).
string_length(S, N) :- '$codes'(S, Cs), '$length'(Cs, 0, N).
