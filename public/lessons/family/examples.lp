#example grandmother(ada,finn).
#example grandmother(ada,greta).

% Each near miss rules out a rule that is too simple.
#example not grandmother(bert,finn).   % a grandfather
#example not grandmother(ada,carl).    % her son
#example not grandmother(dora,finn).   % her nephew
#example not grandmother(edith,hugo).  % no descendant of hers
