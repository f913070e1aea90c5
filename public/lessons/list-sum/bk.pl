% The background is Prolog, so it may take lists apart and do arithmetic.
head([H|_],H).
tail([_|T],T).
empty([]).
zero(0).
add(X,Y,Z) :- Z is X + Y.
