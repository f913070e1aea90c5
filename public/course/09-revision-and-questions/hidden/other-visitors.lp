visitor(hal; ivy; jo; kit; lou).
student(hal; ivy). part_time(hal; lou). over_30(ivy). child(jo). local(kit).
% expect: not free(hal)
% expect: free(ivy)
% expect: free(jo)
% expect: not free(kit), not free(lou)
