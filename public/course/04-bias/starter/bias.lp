#modeh gran(+person,+person).

#modeb parent(+person,+person).
