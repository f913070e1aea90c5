bird(tweety).
#modeh flies(+bird).
