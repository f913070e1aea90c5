% The shortest round trip through every town.
town(T) :- road(T,_,_).
{ drive(T,U) : road(T,U,_) } = 1 :- town(T).
{ drive(T,U) : road(T,U,_) } = 1 :- town(U).
visited(U) :- drive(1,U).
visited(U) :- drive(T,U), visited(T).
:- town(T), not visited(T).
#minimize{ L,T : drive(T,U), road(T,U,L) }.
#show drive/2.
