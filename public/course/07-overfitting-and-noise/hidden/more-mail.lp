mail(31..34). has_link(31; 32). long(31). at_night(32; 33).
% expect: spam(31)
% expect: spam(32)
% expect: not spam(33)
% expect: not spam(34)
