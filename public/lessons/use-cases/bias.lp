#modeh may_borrow(+reader,+book).
#modeb member(+reader).
#modeb not owes_fine(+reader).
#modeb not reference_only(+book).
