% She cycles when it is dry, and these trips are also the only ones by daylight.
#step spring.
trip(t1). dry(t1). short(t1). daylight(t1).
    #example cycles(t1).
trip(t2). dry(t2). daylight(t2).
    #example cycles(t2).
trip(t3). short(t3).
    #example not cycles(t3).

% Now weather and daylight come apart: it is the weather.
#step summer.
trip(t4). dry(t4). short(t4).
    #example cycles(t4).
trip(t5). short(t5). daylight(t5).
    #example not cycles(t5).

% She buys a raincoat...
#step autumn.
trip(t6). dry(t6). short(t6). daylight(t6).
    #example cycles(t6).
trip(t7). daylight(t7).
    #example not cycles(t7).

% ...and from now on only distance matters. Trips t8 and t9 contradict t3 and t2.
#step winter.
trip(t8). short(t8).
    #example cycles(t8).
trip(t9). dry(t9). daylight(t9).
    #example not cycles(t9).
