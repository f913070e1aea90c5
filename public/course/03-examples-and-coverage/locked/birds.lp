bird(robin; eagle; pingu; pip; kiki; wren).

penguin(pingu; pip).
injured(kiki; wren).
small(robin; pip; wren).

% The rules that may be learned.
#modeh flies(+bird).
#modeb penguin(+bird).
#modeb not penguin(+bird).
#modeb injured(+bird).
#modeb not injured(+bird).
#modeb small(+bird).
#modeb not small(+bird).

#display flies/1.
