% Ten messages, and what a mail program can see in them.
message(m1; m2; m3; m4; m5; m6; m7; m8; m9; m10).

has_link(m1; m2; m3; m4; m5; m6; m7).
known_sender(m6; m7; m8).
all_capitals(m1; m9).
