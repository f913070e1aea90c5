#modeh poisonous(+mushroom).
#modeb red_cap(+mushroom).
#modeb white_spots(+mushroom).
#modeb has_ring(+mushroom).
#modeb grows_on_wood(+mushroom).

% Compare what the rivals say about m5 and m6.
#display poisonous/1.
