half(7.0/2).
