% n queens, none attacking another.
#const n = 8.
line(1..n).
{ queen(R,C) : line(C) } = 1 :- line(R).
{ queen(R,C) : line(R) } = 1 :- line(C).
:- D = 2..2*n, #count{ R : queen(R,D-R) } > 1.
:- D = 1-n..n-1, #count{ R : queen(R,D+R) } > 1.
