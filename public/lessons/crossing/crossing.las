% Which lights may be green together?
road(north). road(south). road(east).
crosses(north,east). crosses(south,east).

% What a rule may say. A body mode can also stand under `not`, unless it is `positive`.
#modeha(green(var(road))).
#modeb(1, road(var(road)), (positive)).
#modeb(2, green(var(road)), (positive)).
#modeb(1, crosses(var(road), var(road)), (positive)).
#modeb(1, walker(var(road))).
#maxv(2).

% name, included atoms, excluded atoms, context
#pos(main_road, {green(north), green(south)}, {green(east)}, {}).
#pos(side_road, {green(east)}, {green(north), green(south)}, {}).
#pos(all_red, {}, {green(north), green(south), green(east)}, {}).
#pos(walker_safe, {green(north)}, {green(east)}, { walker(east). }).

#neg(crash, {green(north), green(east)}, {}, {}).
#neg(walker_hit, {green(east)}, {}, { walker(east). }).
