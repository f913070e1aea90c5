% After Athakravi, "Learning and discovering norms in the
% context of multi-agent systems", chapter 3.
bean(b1; b2; b3).
bag(whitebag; blackbag).
beancolour(b1,white; b2,black; b3,white).
special(b1; b2).
poisonous(b2; b3).

% Nobody has said where the beans are, only that each is in
% at most one bag.
0 { in(G,B) : bag(G) } 1 :- bean(B).

% Questions are about where the beans are.
#show in/2.
