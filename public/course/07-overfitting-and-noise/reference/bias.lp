% A condition costs more than one mistake.
#modeh spam(+mail) =1.

#modeb has_link(+mail) =5.
#modeb not known_sender(+mail) =5.
#modeb at_night(+mail) =5.
#modeb not long(+mail) =5.
