% Each person is in, unless they are out;
% and out, unless they are in.
in(P) :- person(P), not out(P).
out(P) :- person(P), not in(P).

% Write your constraints here.
