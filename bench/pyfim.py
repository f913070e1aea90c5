"""Mines the rules of a log with PyFIM, and prints how many there are: pyfim.py LOG MINER MINSUP."""

import sys
from collections import Counter
from itertools import pairwise

import fim


def count_rules(log: str, miner: str, minsup: int) -> int:
    """Equal steps are merged into one weighted basket, and only next values may be heads."""
    with open(log, encoding="utf-8") as lines:
        names = next(lines).strip().split(",")
        steps = Counter(pairwise(lines))
    baskets: Counter[tuple[str, ...]] = Counter()
    for (now, then), count in steps.items():
        conditions = (f"{name}={value}" for name, value in zip(names, now.strip().split(",")))
        effects = (f"next {name}={value}" for name, value in zip(names[:-1], then.split(",")))
        baskets[(*conditions, *effects)] += count
    sides = {item: "head" if item.startswith("next ") else "body" for item in set().union(*baskets)}
    return len(getattr(fim, miner)(dict(baskets), target="r", supp=-minsup, conf=0, mode="o", appear=sides))


print(count_rules(sys.argv[1], sys.argv[2], int(sys.argv[3])))
