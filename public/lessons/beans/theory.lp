% From Athakravi, "Learning and discovering norms in the context of multi-agent systems",
% section 4.6. Facts, modes and examples are the thesis's; the limits are added.

bean(b1). bean(b2). bean(b3).
bag(whitebag). bag(blackbag).
colour(white). colour(black).

bagcolour(whitebag,white). bagcolour(blackbag,black).
beancolour(b1,white). beancolour(b2,black). beancolour(b3,white).
poisonous(b1). special(b1).
