#program step(t).
p(t).
