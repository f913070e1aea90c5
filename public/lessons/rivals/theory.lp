mushroom(m1; m2; m3; m4; m5; m6).

red_cap(m1; m2; m5).
white_spots(m1; m2; m6).
has_ring(m1; m2; m5; m6).
grows_on_wood(m2; m3).
