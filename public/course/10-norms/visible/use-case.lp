rider(ann).

observed(scan(ann),0).
observed(closing,1).
observed(return(ann),2).
observed(scan(ann),3).
observed(return(ann),4).
observed(pay(ann),5).
observed(scan(ann),6).

% What Check looks for.
% expect: occurred(fine(ann),1)
% expect: occurred(hire(ann),3)
% expect: occurred(viol(hire(ann)),3)
% expect: occurred(hire(ann),6)
% expect: not occurred(viol(hire(ann)),6)
