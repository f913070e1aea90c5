person(pam; quin; ray; sam; tia; uma).
host(tia). rivals(pam,quin). rivals(ray,tia). needs(sam,uma). needs(uma,pam).
#show in/1.
% expect: in(tia), not in(ray)
% expect not: in(sam), in(quin)
% expect answer sets: 5
