% Pack any of the items.
{ pack(I) } :- item(I,_,_).

% Stay within the limit, and take no stove without fuel.
:- #sum { W,I : pack(I), item(I,W,_) } > limit.
:- pack(stove), not pack(fuel).

% First be as well equipped as possible (priority 2).
% Among the best loads, prefer the lightest (priority 1).
#maximize { U@2,I : pack(I), item(I,_,U) }.
#minimize { W@1,I : pack(I), item(I,W,_) }.

#show pack/1.
