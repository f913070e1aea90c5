day(9; 10).
frost(9).
% expect: not wet(9)
% expect: wet(10)
