bird(tweety).
flies(x) :- bird(x).
