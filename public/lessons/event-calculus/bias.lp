% Learn what an event does, and under which conditions.
#modeh initiates($event,$fluent,+time).
#modeb holds($fluent,+time).
#modeb not holds($fluent,+time).

#display holds/2.
