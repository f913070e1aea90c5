bird(X) :- penguin(X).
