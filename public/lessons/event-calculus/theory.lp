time(0..8).
fluent(lit; powered).
event(press; unplug; plug_in).

% The Event Calculus. A fluent is true for a while: it holds
% after an event initiates it, and until one terminates it.
holds(F,T+1) :- happens(E,T), initiates(E,F,T), time(T+1).
holds(F,T+1) :- holds(F,T), not stopped(F,T), time(T+1).
stopped(F,T) :- happens(E,T), terminates(E,F,T).

% We know what the plug does, but not what the button does.
initiates(plug_in,powered,T) :- time(T).
terminates(unplug,powered,T) :- time(T).
terminates(unplug,lit,T) :- time(T).

% What happened one evening.
holds(powered,0).
happens(press,1).
happens(unplug,3).
happens(press,4).
happens(plug_in,5).
happens(press,7).
