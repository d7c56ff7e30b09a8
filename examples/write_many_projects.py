"""Writes the tutorial's large model, in LP format, to standard output.

It asks the question of projects.lp for 50 towns with 40 projects each. Money is in millions.
The data are random, and the same in every run.
"""

import random

TOWNS = 50
PROJECTS_IN_TOWN = 40
CREWS_IN_TOWN = 50

draw = random.Random(1).random
towns = [[f"town{t}_project{p}" for p in range(PROJECTS_IN_TOWN)] for t in range(TOWNS)]
projects = [project for town in towns for project in town]


def random_sum(names: list[str], least: int, most: int, divisor: int = 1) -> str:
    terms = (f"{(least + int((most - least + 1) * draw())) / divisor:g} {name}" for name in names)
    return "  " + "\n  + ".join(terms)


print("Maximize multi-objectives")
print(" residents: Weight=1")
print(random_sum(projects, 100, 5000))
print(" cost: Weight=-1")
print(random_sum(projects, 5, 100, divisor=10))
print("Subject To")
for number, town in enumerate(towns):
    print(f" crews{number}:")
    print(random_sum(town, 1, 4), "<=", CREWS_IN_TOWN)
print("Binary")
print(*(f" {project}" for project in projects), sep="\n")
print("End")
