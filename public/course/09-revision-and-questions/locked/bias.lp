% An exception may be made for those who are:
#modeb part_time(+visitor).
#modeb over_30(+visitor).

#show free/1.
