% After Athakravi, "Learning and discovering norms in the context of multi-agent systems",
% section 2.5. The examples are reconstructed: the printed ones call 4 odd and 3 not odd.

% Numbers 0 to 6 in successor notation. The thesis has all of them, which cannot be ground.
nat(s(s(s(s(s(s(0))))))).
nat(X) :- nat(s(X)).
even(0).
