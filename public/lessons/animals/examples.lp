#example is_a(fox,mammal).
#example is_a(bat,mammal).
#example is_a(whale,mammal).
#example is_a(owl,bird).
#example is_a(trout,fish).
#example is_a(adder,reptile).
