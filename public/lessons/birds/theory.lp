% What we know about five birds. Nothing here says who flies.
bird(tweety).
bird(polly).
bird(rocky).
penguin(pingu).
penguin(skipper).
injured(rocky).

% Every penguin is a bird.
bird(X) :- penguin(X).
