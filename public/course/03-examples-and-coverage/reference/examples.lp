% Only the deciding features differ.
#example flies(eagle).
#example not flies(pingu).
#example not flies(kiki).
