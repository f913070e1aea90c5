% Inertia, power, permission, obligations and violations.
#include <institution>.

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
