"""Prints the front of the model on standard input, solved by a private server."""

import sys

import pareto

for point in pareto.Client().solve(pareto.from_text(sys.stdin.read())):
    print("{:g},{:g}".format(*point.objectives))
