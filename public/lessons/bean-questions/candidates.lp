% Three rules, each of which might be the right one.
#candidate 1 in(whitebag,B) :-
    bean(B), not beancolour(B,white).
#candidate 2 in(whitebag,B) :- poisonous(B).
#candidate 3 -in(whitebag,B) :- beancolour(B,white).
