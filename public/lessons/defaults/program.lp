% "not" means "nothing shows that". So these two rules are a
% choice: either conclusion stands while the other does not.
cycle :- not bus.
bus :- not cycle.

% A default: a cyclist stays dry, unless we learn that it rains.
dry :- cycle, not rain.
dry :- bus.

% A constraint has no head. It throws out every answer set in
% which its body is true: here, every one in which we get wet.
:- not dry.

% No rule concludes "rain". This line says that we mean it.
#defined rain/0.

% rain.
