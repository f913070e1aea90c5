% Mail that the learner has not seen.
mail(21..23).
has_link(21; 22).
known_sender(22; 23).
at_night(23).
% expect: spam(21)
% expect: not spam(22)
% expect: not spam(23)
