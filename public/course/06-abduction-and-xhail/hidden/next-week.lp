day(11..14). windy(11; 12; 13). hot(12). rain(13). frost(14). windy(14).
% expect: not wet(11)
% expect: wet(12)
% expect: wet(13), cutout(13)
% expect: not wet(14)
