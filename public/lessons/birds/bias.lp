% A learned rule may conclude that a bird flies.
% "+bird" stands for a variable that ranges over the birds.
#modeh flies(+bird).

% Its conditions may be any of these.
#modeb penguin(+bird).
#modeb not penguin(+bird).
#modeb injured(+bird).
#modeb not injured(+bird).

% Show who flies once the rule is added.
#display flies/1.
