#include <institution>.

instant(0..9).
next(I,I+1) :- instant(I), instant(I+1).

% Scanning a card is an attempt to hire.
action(hire(R)) :- rider(R).
attempted(hire(R),I) :-
    occurred(scan(R),I).

% At first each rider can hire, and may.
initially(pow(hire(R))) :- rider(R).
initially(perm(hire(R))) :- rider(R).

#show occurred/2.
