p(1,.
q(2).
r :- q(X) q(Y).
s("open).
