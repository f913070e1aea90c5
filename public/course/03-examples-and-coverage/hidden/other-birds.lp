bird(swan; finch; hurt_penguin; hurt_swan).
small(finch). penguin(hurt_penguin). injured(hurt_penguin; hurt_swan).
% expect: flies(swan), flies(finch)
% expect: not flies(hurt_penguin), not flies(hurt_swan)
