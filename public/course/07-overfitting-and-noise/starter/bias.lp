% Each head and each condition costs 1.
#modeh spam(+mail) =1.

#modeb has_link(+mail) =1.
#modeb not known_sender(+mail) =1.
#modeb at_night(+mail) =1.
#modeb not long(+mail) =1.
