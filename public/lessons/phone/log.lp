% She ignores a call at 07:00 and answers the later ones.
#step day1.
day(1).
log(1,700,ring(c1_1,alice)).
    #example not do(accept_call(c1_1,alice),700).
log(1,730,ring(c1_2,alice)).
    #example do(accept_call(c1_2,alice),730).
log(1,830,leave(home)).
log(1,1100,ring(c1_3,bob)).
    #example do(accept_call(c1_3,bob),1100).
log(1,1700,arrive(home)).

% At Imperial College she answers colleagues only.
#step day2.
day(2).
log(2,645,ring(c2_1,carol)).
    #example not do(accept_call(c2_1,carol),645).
log(2,800,ring(c2_2,alice)).
    #example do(accept_call(c2_2,alice),800).
log(2,815,leave(home)).
log(2,830,ring(c2_3,bob)).
    #example do(accept_call(c2_3,bob),830).
log(2,900,arrive(imperial)).
log(2,930,found(desktop_computer)).
log(2,1000,ring(c2_4,alice)).
    #example not do(accept_call(c2_4,alice),1000).
log(2,1100,ring(c2_5,carol)).
    #example do(accept_call(c2_5,carol),1100).
log(2,1300,lost(desktop_computer)).
log(2,1400,ring(c2_6,bob)).
    #example not do(accept_call(c2_6,bob),1400).
log(2,1500,ring(c2_7,dan)).
    #example do(accept_call(c2_7,dan),1500).
log(2,1700,leave(imperial)).
log(2,1730,ring(c2_8,bob)).
    #example do(accept_call(c2_8,bob),1730).
log(2,1830,arrive(home)).
log(2,2000,ring(c2_9,alice)).
    #example do(accept_call(c2_9,alice),2000).

% She answers two private calls at Imperial College, both away from her desk.
#step day3.
day(3).
log(3,650,ring(c3_1,bob)).
    #example not do(accept_call(c3_1,bob),650).
log(3,700,leave(home)).
log(3,715,arrive(imperial)).
log(3,720,found(desktop_computer)).
log(3,1000,ring(c3_2,bob)).
    #example not do(accept_call(c3_2,bob),1000).
log(3,1100,ring(c3_3,carol)).
    #example do(accept_call(c3_3,carol),1100).
log(3,1130,ring(c3_4,alice)).
    #example not do(accept_call(c3_4,alice),1130).
log(3,1230,lost(desktop_computer)).
log(3,1300,ring(c3_5,alice)).
    #example do(accept_call(c3_5,alice),1300).
log(3,1400,ring(c3_6,bob)).
    #example do(accept_call(c3_6,bob),1400).
log(3,1700,leave(imperial)).
log(3,1830,arrive(home)).
log(3,2000,ring(c3_7,alice)).
    #example do(accept_call(c3_7,alice),2000).
