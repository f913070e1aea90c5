initiates(push,open,T) :-
    time(T), not holdsAt(locked,T).
terminates(pull,open,T) :- time(T).

initiates(turn,locked,T) :-
    time(T), not holdsAt(locked,T),
    not holdsAt(open,T).
terminates(turn,locked,T) :-
    holdsAt(locked,T).
