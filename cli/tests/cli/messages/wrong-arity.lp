parent(ada,carl).
mother(X) :- parent(X).
