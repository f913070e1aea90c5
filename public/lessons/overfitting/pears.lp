% Each pear came in a crate of its own.
number(1..24).
pear(P) :- crate(P,_).
crate(p1,1). crate(p2,2). crate(p3,3). crate(p4,4).
crate(p5,5). crate(p6,6). crate(p7,7). crate(p8,8).
crate(p9,9). crate(p10,10). crate(p11,11). crate(p12,12).
crate(p13,13). crate(p14,14). crate(p15,15). crate(p16,16).
crate(p17,17). crate(p18,18). crate(p19,19). crate(p20,20).
crate(p21,21). crate(p22,22). crate(p23,23). crate(p24,24).

soft(p1; p2; p3; p4; p5; p6; p7; p8; p10; p11; p12).
yellow(p1; p2; p3; p4; p5; p6; p7; p8; p14; p15; p16).
large(p1; p4; p7; p10; p13; p15; p18; p21; p22).
