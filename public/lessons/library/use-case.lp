% The trace.
observed(open,0).
observed(scan(ann,novel),1).
observed(scan(cat,poems),1).
observed(scan(dev,manual),2).
observed(scan(ben,atlas),2).
observed(return(ben,atlas),3).
observed(due_day,4).
observed(scan(cat,atlas),5).
observed(return(dev,manual),5).
observed(return(ann,novel),6).
observed(pay(ann),6).
observed(scan(dev,manual),7).
observed(scan(ann,novel),8).
observed(return(ann,novel),9).
observed(due_day,10).
observed(scan(cat,novel),11).

% What should happen.
#example occurred(fine(ann),4).
#example occurred(fine(dev),4).
#example not occurred(fine(ben),4).                % returned in time
#example not occurred(fine(cat),4).                % staff
#example occurred(viol(borrow(dev,manual)),7).     % has not paid
#example not occurred(viol(borrow(ann,novel)),8).  % has paid
#example not occurred(fine(ann),10).
#example occurred(fine(cat),10).                   % staff, but a reference book
#example occurred(viol(borrow(cat,novel)),11).
