penguin(kowalski).

#example not flies(kowalski).
