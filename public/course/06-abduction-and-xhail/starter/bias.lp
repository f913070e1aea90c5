% Only facts about single days.
#modeh cutout($day).
