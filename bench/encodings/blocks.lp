% Turn a tower of n blocks into another, in at most `steps` moves.
#const steps = 10.
time(1..steps).
place(table). place(B) :- block(B).
on(B,P,0) :- start(B,P).
{ move(B,P,T) : block(B), place(P), B != P } 1 :- time(T).
moved(B,T) :- move(B,_,T).
on(B,P,T) :- move(B,P,T).
on(B,P,T) :- on(B,P,T-1), not moved(B,T), time(T).
covered(P,T) :- on(_,P,T), block(P).
:- moved(B,T), covered(B,T-1).
:- move(_,P,T), covered(P,T-1).
:- goal(B,P), not on(B,P,steps).
#show move/3.
