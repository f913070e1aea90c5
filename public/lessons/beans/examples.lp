#example in(whitebag,b1).
#example not in(whitebag,b2).
