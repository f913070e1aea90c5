% "$class" stands for one particular class, such as mammal,
% which is written into the rule as it is.
#modeh is_a(+animal,$class).

#modeb covered(+animal,$covering).
#modeb gives_milk(+animal).
#modeb has_gills(+animal).
#modeb not has_gills(+animal).

#display is_a/2.
