visitor(ann; bob; cy; dee; eli; fay; gus).

student(ann; cy; dee; eli).
part_time(cy; dee).
over_30(cy; eli; gus).
child(bob; fay).
local(bob; gus).

% What the desk did.
#example free(ann).
#example free(bob).
#example not free(cy).
#example free(fay).
#example not free(gus).
