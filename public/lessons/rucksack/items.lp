% The most that we can carry, in hundreds of grams.
#const limit = 50.

% item(Name, Weight, Usefulness)
item(tent,22,9).
item(sleeping_bag,12,8).
item(stove,8,5).
item(fuel,5,1).
item(water,15,10).
item(camera,6,4).
item(book,4,2).
item(map,1,6).
