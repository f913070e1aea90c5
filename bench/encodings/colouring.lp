% Colour a graph with k colours, so that the ends of each edge differ.
#const k = 4.
vertex(V) :- edge(V,_).
vertex(V) :- edge(_,V).
{ paint(V,1..k) } = 1 :- vertex(V).
:- edge(V,W), paint(V,C), paint(W,C).
