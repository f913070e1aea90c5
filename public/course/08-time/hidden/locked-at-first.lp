time(0..6). initially(locked).
happens(push,0). happens(pull,1). happens(turn,2). happens(turn,3). happens(push,4).
% expect: not holdsAt(open,1)
% expect: holdsAt(locked,2), not holdsAt(locked,3)
% expect: holdsAt(locked,6), not holdsAt(open,6)
