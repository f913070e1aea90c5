% + is a variable already in the rule, - a new variable, # (or $) a constant.
#modeh in(+bag,+bean).
#modeb bagcolour(+bag,-colour).
#modeb bagcolour(+bag,#colour).
#modeb beancolour(+bean,+colour).
#maxbody 2. #maxrules 1. #maxvars 3.
