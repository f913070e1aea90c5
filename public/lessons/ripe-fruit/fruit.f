ripe(f1).
ripe(f2).
ripe(f3).
ripe(f4).
ripe(f5).
ripe(f6).
ripe(f7).
ripe(f8).
