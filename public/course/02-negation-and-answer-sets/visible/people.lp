person(ann; bob; cat; dev).
host(ann).
rivals(bob,cat).
needs(dev,cat).

#show in/1.

% What Check looks for.
% expect: in(ann)
% expect not: in(bob), in(cat)
% expect not: in(dev), not in(cat)
% expect possible: in(cat), not in(dev)
% expect answer sets: 4
