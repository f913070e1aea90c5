% Joins and negation whose grounding is linear in the number of orders.
open(O,C) :- order(O,C,_), not paid(O).
large(O) :- order(O,_,Amount), Amount > 900.
chased(C) :- open(O,C), large(O).
total(N) :- N = #count{ C : chased(C) }.
#show total/1.
