free(V) :- visitor(V),
    student(V), not part_time(V).
free(V) :- visitor(V), child(V).
