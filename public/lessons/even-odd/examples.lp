#example odd(s(s(s(s(s(0)))))).
#example not odd(s(s(0))).
#example not odd(s(s(s(s(0))))).
