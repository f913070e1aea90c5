% The exceptions that may be made.
#modeb part_time(+visitor).
#modeb over_30(+visitor).

#show free/1.
