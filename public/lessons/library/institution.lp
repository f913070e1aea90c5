% How any institution works.
holdsat(F,J) :- initiated(F,I), next(I,J).
holdsat(F,J) :- holdsat(F,I), not terminated(F,I), next(I,J).
occurred(E,I) :- observed(E,I).
% An attempt counts as the institutional action only while that is empowered.
occurred(E,I) :- attempted(E,I), holdsat(pow(E),I).
% An action that occurs without permission is a violation.
occurred(viol(E),I) :- occurred(E,I), action(E), not holdsat(perm(E),I).
% Obligation obl(E,D,V): do E before deadline D, or V occurs.
terminated(obl(E,D,V),I) :- holdsat(obl(E,D,V),I), occurred(E,I).
terminated(obl(E,D,V),I) :- holdsat(obl(E,D,V),I), occurred(D,I).
occurred(V,I) :- holdsat(obl(E,D,V),I), occurred(D,I), not occurred(E,I).

% This library.
member(ann). member(ben). member(cat). member(dev).
staff(cat). student(ann). student(ben).
book(atlas). book(novel). book(poems). book(manual).
reference(atlas).
instant(0..11).
next(I,I+1) :- instant(I), instant(I+1).

action(borrow(M,B)) :- member(M), book(B).
attempted(borrow(M,B),I) :- occurred(scan(M,B),I).
initiated(pow(E),I) :- occurred(open,I), action(E).
initiated(perm(E),I) :- occurred(open,I), action(E).
