pos(total([],0)).
pos(total([7],7)).
pos(total([2,3],5)).
pos(total([4,1,6],11)).
pos(total([5,2,8,3,1],19)).

neg(total([],1)).
neg(total([7],0)).
neg(total([2,3],2)).
neg(total([2,3],3)).
neg(total([2,3],6)).
neg(total([4,1,6],5)).
neg(total([4,1,6],7)).
neg(total([4,1,6],12)).
