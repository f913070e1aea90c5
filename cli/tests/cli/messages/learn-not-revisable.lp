#revisable { p }.
#window 0.
#example p.
