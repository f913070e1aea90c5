#include <event_calculus>.

% A fluent holds at first if it does so
% "initially", and later by these rules:
%
% holdsAt(F,T+1) :-
%     happens(E,T), initiates(E,F,T).
% holdsAt(F,T+1) :-
%     holdsAt(F,T), not clipped(F,T).
% clipped(F,T) :-
%     happens(E,T), terminates(E,F,T).

#show holdsAt/2.
