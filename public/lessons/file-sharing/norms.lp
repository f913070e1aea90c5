% The designer's six rules.

% 1. A download gives the agent the block.
#revisable initiated(hasblock(X,B),I) :-
    occurred(myDownload(X,B),I),
    agent(X), block(B), instant(I).

% 2. Sharing restores permission to download.
#revisable initiated(perm(myDownload(X,B)),I) :-
    occurred(myShare(X),I),
    agent(X), block(B), instant(I).

% 3. Misuse ends the power to download.
#revisable terminated(pow(myDownload(X,B)),I) :-
    occurred(misuse(X),I),
    agent(X), block(B), instant(I).

% 4. A download uses up the permission.
#revisable terminated(perm(myDownload(X,B2)),I) :-
    occurred(myDownload(X,B),I),
    agent(X), block(B), block(B2), instant(I).

% 5. Taking a block counts as a download.
#revisable occurred(myDownload(X,B),I) :-
    occurred(download(Y,Y,B),I), holdsat(hasblock(Y,B),I),
    agent(X), agent(Y), block(B), instant(I).

% 6. Giving a block counts as sharing.
#revisable occurred(myShare(X),I) :-
    occurred(download(Y,X,B),I), holdsat(hasblock(X,B),I),
    agent(X), agent(Y), block(B), instant(I).
