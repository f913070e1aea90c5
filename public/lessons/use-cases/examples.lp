% Each case is a small world with facts and examples of its own.
% One set of rules must get every case right.

#case ordinary_loan.
member(ann).
#example may_borrow(ann,novel).
#example not may_borrow(ann,atlas).

#case visitor.
#example not may_borrow(ann,novel).

#case unpaid_fine.
member(ann).
member(ben).
owes_fine(ann).
#example not may_borrow(ann,novel).
#example may_borrow(ben,novel).
