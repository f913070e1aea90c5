% A shop's policy. An order is refunded if it comes back
% within 30 days, and has not been opened.
recent(O) :- days(O,D), D <= 30.

#revisable refund(O) :- recent(O), not opened(O), order(O).

% What a revision may add.
#modeh refund(+order).
#modeb faulty(+order).
#modeb recent(+order).
#modeb on_sale(+order).
#maxbody 2.
#maxrules 1.
