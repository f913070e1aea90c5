edge(1,2;2,3).
1 { red, blue } 1.
