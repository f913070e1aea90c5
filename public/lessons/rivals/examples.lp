% These are invented mushrooms. Eat none on this evidence.
#example poisonous(m1).
#example poisonous(m2).
#example not poisonous(m3).
#example not poisonous(m4).

% Nobody has tested m5 or m6.
