% Generate: give each country exactly one colour.
1 { paint(X,C) : colour(C) } 1 :- country(X).

% Test: neighbours never have the same one.
:- border(X,Y), paint(X,C), paint(Y,C).

#show paint/2.
