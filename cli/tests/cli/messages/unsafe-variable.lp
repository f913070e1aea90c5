bird(tweety). penguin(pingu).
flies(X) :- not penguin(X).
