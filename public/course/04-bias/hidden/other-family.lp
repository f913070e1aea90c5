person(lee; mia; ned; oli; pat).
parent(lee,ned). parent(mia,ned). parent(ned,oli). parent(oli,pat). female(mia; pat).
% expect: gran(mia,oli)
% expect: not gran(lee,oli)
% expect: not gran(mia,pat)
% expect: not gran(ned,pat)
