mail(1..16).

has_link(1..10).
known_sender(8..10; 14..16).
long(7; 9; 12).
at_night(2; 16).

% People marked these in a hurry. Getting
% one wrong is allowed, at a cost of 4.
#example spam(1) =4.
#example spam(2) =4.
#example spam(3) =4.
#example spam(4) =4.
#example spam(5) =4.
#example spam(6) =4.
#example not spam(7) =4.
#example not spam(8) =4.
#example not spam(9) =4.
#example not spam(10) =4.
#example not spam(11) =4.
#example not spam(12) =4.
#example not spam(13) =4.
#example not spam(14) =4.
#example not spam(15) =4.
#example spam(16) =4.
