% What we know of the garden.
wet(D) :- rain(D).
wet(D) :- sprinkler(D).
sprinkler(D) :- day(D), not cutout(D).

% No rule says when the cut-out acts.
#defined cutout/1.

% The weather of eight days.
day(1..8).
rain(2).
frost(3).
windy(2; 4; 5; 7).
hot(1; 5; 8).

% All that we saw was the lawn.
#example wet(1).
#example wet(2).
#example not wet(3).
#example not wet(4).
#example wet(5).
#example wet(6).
#example not wet(7).
#example wet(8).
