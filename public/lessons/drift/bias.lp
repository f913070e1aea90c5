#modeh cycles(+trip).
#modeb dry(+trip).
#modeb not dry(+trip).
#modeb short(+trip).
#modeb not short(+trip).
#modeb daylight(+trip).
#modeb not daylight(+trip).
#maxbody 2. #maxrules 2. #maxvars 1.

#window 2.
