% Each person is in, unless they are out;
% and out, unless they are in.
in(P) :- person(P), not out(P).
out(P) :- person(P), not in(P).

:- rivals(P,Q), in(P), in(Q).
:- needs(P,Q), in(P), not in(Q).
:- host(P), not in(P).
