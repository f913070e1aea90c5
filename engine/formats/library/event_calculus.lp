% The discrete Event Calculus. Give time/1, initially/1, happens/2, initiates/3 and terminates/3.
#defined initially/1.
#defined happens/2.
#defined initiates/3.
#defined terminates/3.

holdsAt(F,T) :- initially(F), time(T), not time(T-1).
holdsAt(F,T+1) :- happens(E,T), initiates(E,F,T), time(T+1).
holdsAt(F,T+1) :- holdsAt(F,T), not clipped(F,T), time(T+1).
clipped(F,T) :- happens(E,T), terminates(E,F,T).
