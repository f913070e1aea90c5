n(0..2).
share(6/X) :- n(X).
