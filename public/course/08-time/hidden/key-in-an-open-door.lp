time(0..5). initially(open).
happens(turn,0). happens(pull,1). happens(push,2).
% expect: holdsAt(open,1), not holdsAt(locked,1)
% expect: holdsAt(open,5)
