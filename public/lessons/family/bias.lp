#modeh grandmother(+person,+person).

% "+person" is an input: someone whom the rule has already met.
% "-person" is an output: it may bring in someone new.
#modeb parent(+person,-person).
#modeb female(+person).
#modeb male(+person).

#display grandmother/2.
