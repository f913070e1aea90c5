% Each talk gets one slot.
slot(morning; noon; evening).
1 { at(T,S) : slot(S) } 1 :- talk(T,_).

% Nobody gives two talks at once, or any while away.
:- at(T,S), at(U,S), talk(T,P), talk(U,P), T < U.
:- at(T,S), talk(T,P), away(P,S).

talk(logic,ada).
talk(engines,ada).
talk(sets,georg).
talk(proofs,kurt).

away(ada,noon).
away(georg,morning).
away(kurt,morning).
% away(ada,evening).

#show at/2.
