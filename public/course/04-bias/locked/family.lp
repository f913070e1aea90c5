person(ann; bob; cat; dev; eve; fay).

parent(ann,bob).  parent(ann,cat).
parent(bob,dev).  parent(cat,eve).
parent(eve,fay).

female(ann; cat; eve; fay).

% "gran(X,Y)": X is a grandmother of Y.
#example gran(ann,dev).
#example gran(ann,eve).
#example gran(cat,fay).
#example not gran(ann,bob).
#example not gran(ann,fay).
#example not gran(cat,dev).
#example not gran(cat,eve).
#example not gran(eve,ann).

% A grandfather.
person(gus).  parent(gus,bob).
#example not gran(gus,dev).
