order(boots; kettle; lamp; radio; scarf; toaster).

days(boots,12).  days(kettle,9).  days(lamp,45).
days(radio,20).  days(scarf,3).   days(toaster,70).

opened(kettle; radio; toaster).
faulty(kettle; toaster).
on_sale(scarf; radio).

% Decisions that nobody disputes.
#example refund(boots).
#example refund(scarf).
#example not refund(lamp).
#example not refund(radio).
#example not refund(toaster).
