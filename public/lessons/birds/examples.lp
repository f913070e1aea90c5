% What we have seen. The learned rule must agree with every line.
#example flies(tweety).
#example flies(polly).
#example flies(rocky).
#example not flies(pingu).
