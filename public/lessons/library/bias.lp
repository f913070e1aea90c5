#modeh initiated(perm(borrow(+member,+book)),+instant).
#modeb occurred(pay(+member),+instant).
#modeb occurred(return(+member,+book),+instant).
#modeb staff(+member).
#modeb not student(+member).
#modeb reference(+book).
#modeb not reference(+book).
#maxbody 2. #maxrules 3. #maxvars 3.
