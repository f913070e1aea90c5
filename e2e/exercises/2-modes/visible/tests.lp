bird(tweety).

#example flies(tweety).
