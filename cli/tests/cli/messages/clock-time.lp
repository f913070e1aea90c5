ring(bob,07:30).
late(T) :- ring(_,T), T >= 9:05.
