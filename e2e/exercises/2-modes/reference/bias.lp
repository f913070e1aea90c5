#modeh flies(+bird).
#modeb not penguin(+bird).
