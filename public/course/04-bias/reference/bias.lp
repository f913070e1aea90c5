#modeh gran(+person,+person).

#modeb parent(+person,-person).
#modeb female(+person).
