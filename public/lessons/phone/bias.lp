% What a rule may say.
#modeh do(accept_call(+call,+contact),+time).
#modeb +time >= $hour.
#modeb in_group(+contact,$group).
#modeb not in_group(+contact,$group).
#modeb holdsAt(status(location($place)),+time).
#modeb not holdsAt(status(location($place)),+time).
#modeb holdsAt(status(bluetooth_near($device)),+time).
#modeb not holdsAt(status(bluetooth_near($device)),+time).
#maxbody 2. #maxrules 2. #maxvars 3.

% Only the latest day's examples count; earlier days live on in the theory.
#window 1.
