rider(bob; cat).
observed(scan(bob),0). observed(scan(cat),0). observed(return(cat),1). observed(closing,2).
observed(scan(cat),3). observed(pay(cat),3). observed(scan(bob),4). observed(return(cat),4).
observed(closing,5). observed(pay(bob),6). observed(scan(bob),7).
% expect: occurred(fine(bob),2), not occurred(fine(cat),2)
% expect: not occurred(viol(hire(cat)),3)
% expect: occurred(viol(hire(bob)),4)
% expect: occurred(fine(bob),5)
% expect: occurred(hire(bob),7), not occurred(viol(hire(bob)),7)
