parent(ida,jon). parent(ida,kim). parent(ida,lee).
parent(jon,max). parent(kim,ned).
% expect: sibling(jon,lee), sibling(lee,kim)
% expect: not sibling(kim,kim)
% expect: not sibling(max,ned)
% expect: not ancestor(jon,ned)
