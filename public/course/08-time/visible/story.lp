time(0..8).

happens(push,0).
happens(pull,2).
happens(turn,3).
happens(push,4).
happens(turn,6).
happens(push,7).

% What Check looks for.
% expect: holdsAt(open,2)
% expect: not holdsAt(open,3)
% expect: holdsAt(locked,4)
% expect: not holdsAt(open,5)
% expect: holdsAt(locked,6)
% expect: not holdsAt(locked,7)
% expect: holdsAt(open,8)
