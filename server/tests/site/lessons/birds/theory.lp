bird(tweety).
