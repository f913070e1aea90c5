bird(tweety). penguin(pingu).
flies(X) :- bird(X), \+ penguin(X).
small(X) :- size(X,S), S =< 3.
