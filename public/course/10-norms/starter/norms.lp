% 1. A bike must be back by closing time,
%    or the rider is fined.
initiated(obl(return(R),closing,fine(R)),I)
    :- occurred(hire(R),I).

% 2. A fined rider is not to hire again.
terminated(pow(hire(R)),I) :-
    occurred(fine(R),I).
