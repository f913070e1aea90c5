#modeh sweet(+pear).
#modeb soft(+pear).
#modeb yellow(+pear).
#modeb large(+pear).

% This mode lets a rule name one pear by its crate.
#modeb crate(+pear, $number).

#maxbody 2.
