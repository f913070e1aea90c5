% `+` is an input, `-` an output, and `#` a constant that is taken from the data.
:- modeh(1, ripe(+fruit)).
:- modeb(1, colour(+fruit, #colour)).
:- modeb(1, sugar(+fruit, -percent)).
:- modeb(1, at_least(+percent, #percent)).

% A rule may use a predicate only if a determination offers it.
:- determination(ripe/1, colour/2).
:- determination(ripe/1, sugar/2).
:- determination(ripe/1, at_least/2).

:- set(clauselength, 4).
:- set(noise, 0).

% Asked for a threshold, this gives the number itself. So each measurement becomes a candidate.
at_least(X, X) :- number(X).
at_least(X, Y) :- number(X), number(Y), X > Y.

colour(f1, red).     sugar(f1, 12.5).
colour(f2, red).     sugar(f2, 13.1).
colour(f3, red).     sugar(f3, 14.0).
colour(f4, red).     sugar(f4, 15.2).
colour(f5, red).     sugar(f5, 12.9).
colour(f6, red).     sugar(f6, 16.4).
colour(f7, red).     sugar(f7, 13.7).
colour(f8, red).     sugar(f8, 14.8).
colour(f9, red).     sugar(f9, 9.8).
colour(f10, red).    sugar(f10, 11.6).
colour(f11, green).  sugar(f11, 8.3).
colour(f12, green).  sugar(f12, 10.4).
colour(f13, green).  sugar(f13, 17.0).
