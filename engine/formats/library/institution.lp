% An institution, after Cliffe, De Vos and Padget. Give next/2, observed/2 and action/1, and norms that
% derive attempted/2, occurred/2, initiated/2 and terminated/2.
#defined action/1.
#defined attempted/2.
#defined expected/1.
#defined expected/2.
#defined initially/1.
#defined initiated/2.
#defined observed/2.

% Inertia: a fluent holds from when it is initiated until it is terminated.
holdsat(F,I) :- initially(F), next(I,_), not next(_,I).
holdsat(F,J) :- initiated(F,I), next(I,J).
holdsat(F,J) :- holdsat(F,I), not terminated(F,I), next(I,J).

% What is observed occurs. An attempt at an action counts as that action only while it is empowered.
occurred(E,I) :- observed(E,I).
occurred(E,I) :- attempted(E,I), holdsat(pow(E),I).

% An empowered action that occurs without permission is a violation.
occurred(viol(E),I) :- occurred(E,I), action(E), holdsat(pow(E),I), not holdsat(perm(E),I).

% obl(E,D,V): E must occur by the deadline D, or else V does. Either E or D ends the obligation.
terminated(obl(E,D,V),I) :- holdsat(obl(E,D,V),I), occurred(E,I).
terminated(obl(E,D,V),I) :- holdsat(obl(E,D,V),I), occurred(D,I).
occurred(V,I) :- holdsat(obl(E,D,V),I), occurred(D,I), not occurred(E,I).

% A use case lists its violations as expected(V,I), or says expected(nothing), and has the example as_expected.
as_expected :- 1 <= #count { 1 : expected(_,_); 1 : expected(nothing) };
    occurred(V,I) : expected(V,I);
    expected(viol(E),I) : occurred(viol(E),I);
    expected(V,I) : holdsat(obl(_,_,V),I), occurred(V,I).
