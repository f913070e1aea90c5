% After Corapi, Ray, Russo, Bandara and Lupu, "Learning rules from user behaviour",
% section 3. The paper prints no data: the log and the modes here are reconstructed.

% Time. A time is a clock reading (730 is 07:30) on the latest day in the log.
today(D) :- day(D), not day(D+1).
happens(E,T) :- log(D,T,E), today(D).
time(T) :- happens(_,T).
call(C) :- happens(ring(C,_),_).

% Event Calculus: a fluent holds once started, until something ends it.
holdsAt(F,T) :- initially(F), time(T), not clipped(0,F,T).
holdsAt(F,T2) :- happens(E,T1), initiates(E,F,T1), time(T2), T1 < T2, not clipped(T1,F,T2).
clipped(T1,F,T2) :- happens(E,T), terminates(E,F,T), since(T1), time(T2), T1 <= T, T < T2.
since(0).
since(T) :- time(T).

% What the phone senses: where it is and which Bluetooth devices are near.
initially(status(location(home))).
initiates(arrive(P),status(location(P)),T) :- place(P), time(T).
terminates(leave(P),status(location(P)),T) :- place(P), time(T).
initiates(found(D),status(bluetooth_near(D)),T) :- device(D), time(T).
terminates(lost(D),status(bluetooth_near(D)),T) :- device(D), time(T).

place(home). place(imperial).
device(desktop_computer).
hour(730). hour(900). hour(1800).
group(home). group(friends). group(college).
contact(alice). contact(bob). contact(carol). contact(dan).
in_group(alice,home). in_group(bob,friends).
in_group(carol,college). in_group(dan,college).
