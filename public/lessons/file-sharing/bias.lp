#modeh occurred(misuse(+agent),+instant).
#modeb occurred(myDownload(+agent,+block),+instant).
#modeb not occurred(download(+agent,+agent,+block),+instant).
#modeb isVIP(+agent).
#modeb not holdsat(hasblock(+agent,+block),+instant).
#modeb occurred(viol(myDownload(+agent,-block)),+instant).
#maxbody 2. #maxrules 3. #maxvars 5.
