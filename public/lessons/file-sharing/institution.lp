% After Athakravi, "Learning and discovering norms in the context of multi-agent systems",
% chapter 5. The six rules, modes, trace and use case are the thesis's. The institution,
% who owns what, the type guards and the limits are reconstructed.

% Inertia, power, permission, obligations and violations.
#include <institution>.

% This institution. Agents must share between downloads, unless they are VIPs.
agent(alice). agent(bob). agent(charlie).
isVIP(charlie).
block(x1). block(x2). block(x3). block(x4). block(x5).
owner(alice,x1). owner(alice,x2). owner(bob,x3). owner(bob,x4). owner(charlie,x5).
action(myDownload(X,B)) :- agent(X), block(B).
action(myShare(X)) :- agent(X).

instant(i00). instant(i01). instant(i02). instant(i03). instant(i04). instant(i05). instant(i06).
next(i00,i01). next(i01,i02). next(i02,i03). next(i03,i04). next(i04,i05). next(i05,i06).

% At the start everyone gets their blocks, every power and every permission.
initiated(hasblock(X,B),I) :- occurred(start,I), owner(X,B).
initiated(pow(E),I) :- occurred(start,I), action(E).
initiated(perm(E),I) :- occurred(start,I), action(E).
