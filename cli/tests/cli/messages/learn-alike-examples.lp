bird(tweety; pingu).
#modeh flies(+bird).
#example flies(tweety).
#example not flies(pingu).
