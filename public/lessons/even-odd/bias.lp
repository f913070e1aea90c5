#modeh odd(+nat).
#modeh even(+nat).
#modeb odd(+nat).
#modeb even(+nat).
#modeb +nat = s(-nat).
#maxbody 2. #maxrules 2. #maxvars 3.
