animal(fox; bat; whale; owl; ostrich).
animal(trout; shark; adder; gecko).
class(mammal; bird; fish; reptile).

covering(hair; feathers; scales; skin).
covered(fox,hair).          covered(bat,hair).
covered(whale,skin).
covered(owl,feathers).      covered(ostrich,feathers).
covered(trout,scales).      covered(shark,scales).
covered(adder,scales).      covered(gecko,scales).

gives_milk(fox; bat; whale).
has_gills(trout; shark).

% No animal belongs to two classes. This one line does the work
% of many negative examples.
:- is_a(A,C), is_a(A,D), C != D.
