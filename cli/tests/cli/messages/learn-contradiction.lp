bird(tweety).
#modeh flies(+bird).
#example flies(tweety).
#example not flies(tweety).
