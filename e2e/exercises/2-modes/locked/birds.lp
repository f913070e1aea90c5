bird(X) :- penguin(X).
bird(polly; robin). penguin(tux).

#example flies(polly).
#example flies(robin).
#example not flies(tux).
