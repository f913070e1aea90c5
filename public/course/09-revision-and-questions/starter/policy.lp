% Who gets into the museum free?
#revisable free(V) :-
    visitor(V), student(V).
#revisable free(V) :-
    visitor(V), child(V), local(V).
