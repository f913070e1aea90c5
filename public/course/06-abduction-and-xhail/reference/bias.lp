#modeh cutout(+day).

#modeb frost(+day).
#modeb windy(+day).
#modeb not hot(+day).
