person(val; wes). host(val). needs(val,wes). rivals(wes,val).
#show in/1.
% expect answer sets: 0
