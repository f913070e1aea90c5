initiates(push,open,T) :- time(T).
terminates(pull,open,T) :- time(T).

% Say what "turn" does to "locked".
