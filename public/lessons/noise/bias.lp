% Each head and each condition costs 1.
#modeh spam(+message).
#modeb has_link(+message).
#modeb all_capitals(+message).
#modeb known_sender(+message).
#modeb not known_sender(+message).
