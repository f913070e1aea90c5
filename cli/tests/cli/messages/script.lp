#script (python)
def f(x): return x.
#end.
p(1).
