% We only saw the lamp. No example mentions "initiates".
#example not holds(lit,1).
#example holds(lit,2).       % after the first press
#example holds(lit,3).
#example not holds(lit,4).   % unplugged
#example not holds(lit,5).   % the second press did nothing
#example not holds(lit,7).
#example holds(lit,8).       % after the third press
