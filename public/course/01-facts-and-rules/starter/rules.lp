% X is a grandparent of Z, if X is a parent
% of some Y who is a parent of Z.
grandparent(X,Z) :-
    parent(X,Y), parent(Y,Z).

% Define sibling and ancestor here.
