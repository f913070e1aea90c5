bird(tweety).
#modeh flies(+brid).
#example flies(tweety).
