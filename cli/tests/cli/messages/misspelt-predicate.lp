bird(tweety). penguin(pingu).
flies(X) :- bird(X), not pengiun(X).
