"""Writes a random sparse model as LP and as MPS, to time the readers on.

Usage: write_large_model.py NONZEROS PATH_WITHOUT_EXTENSION
"""

import random
import sys

TERMS_PER_ROW = 20
TERMS_PER_COLUMN = 10


def coefficient() -> float:
    return random.randrange(1, 10000) / 100


def write_lp(path: str, rows: int, columns: int) -> None:
    with open(path, "w") as file:
        file.write("Maximize\n value: x0\nSubject To\n")
        for i in range(rows):
            chosen = random.sample(range(columns), TERMS_PER_ROW)
            terms = " + ".join(f"{coefficient()} x{j}" for j in chosen)
            file.write(f" c{i}: {terms} <= 100\n")
        file.write("End\n")


def write_mps(path: str, rows: int, columns: int) -> None:
    with open(path, "w") as file:
        file.write("NAME large\nROWS\n N value\n")
        file.writelines(f" L c{i}\n" for i in range(rows))
        file.write("COLUMNS\n")
        for j in range(columns):
            chosen = random.sample(range(rows), TERMS_PER_COLUMN)
            file.writelines(f" x{j} c{i} {coefficient()}\n" for i in chosen)
        file.write("RHS\n")
        file.writelines(f" RHS c{i} 100\n" for i in range(rows))
        file.write("ENDATA\n")


if __name__ == "__main__":
    random.seed(1)
    nonzeros, stem = int(sys.argv[1]), sys.argv[2]
    size = nonzeros // TERMS_PER_ROW, nonzeros // TERMS_PER_COLUMN
    write_lp(stem + ".lp", *size)
    write_mps(stem + ".mps", *size)
