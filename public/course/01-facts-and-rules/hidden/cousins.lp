parent(ida,jon). parent(ida,kim). parent(ida,lee).
parent(jon,max). parent(kim,ned). parent(pam,ned).
% expect: sibling(jon,lee), sibling(lee,kim)
% expect: not sibling(kim,kim)
% expect: not sibling(max,ned)
% expect: not ancestor(jon,ned)
% expect: not sibling(kim,pam)
% expect: not sibling(ida,jon), not sibling(jon,ida)
% expect: not ancestor(jon,kim)
% expect: not ancestor(kim,pam)
