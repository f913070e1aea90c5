grandparent(X,Z) :-
    parent(X,Y), parent(Y,Z).

sibling(X,Y) :-
    parent(P,X), parent(P,Y), X != Y.

ancestor(X,Y) :- parent(X,Y).
ancestor(X,Z) :-
    parent(X,Y), ancestor(Y,Z).
