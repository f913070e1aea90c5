person(ida; jon; kim).
parent(ida,jon). parent(jon,kim).
female(ida).
% expect: gran(ida,kim)
% expect: not gran(ida,jon)
