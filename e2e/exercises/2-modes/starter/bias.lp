#modeh flies($bird).
