visitor(hal; ivy; jo; kit; lou; max).
student(hal; ivy). part_time(hal; lou; max). over_30(ivy). child(jo; max). local(kit).
% expect: not free(hal)
% expect: free(ivy)
% expect: free(jo), free(max)
% expect: not free(kit), not free(lou)
