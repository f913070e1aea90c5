% The trace. download(X,Y,B): X takes block B from Y.
observed(start,i00).
observed(download(alice,bob,x3),i01).
observed(download(charlie,bob,x3),i02).
observed(download(bob,alice,x1),i03).
observed(download(charlie,alice,x1),i04).
observed(download(alice,charlie,x5),i05).
observed(download(alice,bob,x4),i06).

early_violation :- occurred(viol(myDownload(_,_)),I), I != i06.

% The use case: alice downloads twice in a row, and nobody breaks a rule before that.
#example occurred(viol(myDownload(alice,x4)),i06).
#example not early_violation.

% Questions are about events.
#show occurred/2.
