% The draft norms.
% 1. A loan must be returned by the due day.
#revisable initiated(obl(return(M,B),due_day,fine(M)),I) :-
    occurred(borrow(M,B),I),
    member(M), book(B), instant(I).
% 2. A fine ends the permission to borrow.
#revisable terminated(perm(borrow(M,B)),I) :-
    occurred(fine(M),I), student(M),
    member(M), book(B), instant(I).
