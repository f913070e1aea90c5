% Four generations of one family.
parent(ann,bob).
parent(ann,cat).
parent(bob,dev).
parent(dev,eve).

% What Check looks for.
% expect: grandparent(ann,dev)
% expect: sibling(bob,cat)
% expect: sibling(cat,bob)
% expect: not sibling(bob,bob)
% expect: not sibling(cat,dev)
% expect: ancestor(ann,bob)
% expect: ancestor(ann,eve)
% expect: not ancestor(cat,dev)
% expect: not ancestor(dev,bob)
