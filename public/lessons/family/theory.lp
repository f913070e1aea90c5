% Three generations. parent(X,Y) says that X is a parent of Y.
parent(ada,carl).    parent(bert,carl).
parent(ada,dora).    parent(bert,dora).
parent(carl,finn).   parent(edith,finn).
parent(dora,greta).  parent(dora,hugo).

female(ada; dora; edith; greta).
male(bert; carl; finn; hugo).

person(X) :- female(X).
person(X) :- male(X).
