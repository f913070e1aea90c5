% People marked these in a hurry, so some may be wrong.
% "=2" lets the learner get an example wrong, at a cost of 2.
#example spam(m1) =2.
#example spam(m2) =2.
#example spam(m3) =2.
#example spam(m4) =2.
#example not spam(m5) =2.   % just like m2, m3 and m4: a slip?
#example not spam(m6) =2.
#example not spam(m7) =2.
#example not spam(m8) =2.
#example not spam(m9) =2.
#example not spam(m10) =2.
