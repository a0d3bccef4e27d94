"""The right results, from the plain tables. Nothing here comes from cmpc."""

import math
from collections.abc import Sequence
from fractions import Fraction

Column = Sequence[Fraction]
Numbers = dict[str, Fraction | None]


def dot(left: Column, right: Column) -> Fraction:
    return sum((x * y for x, y in zip(left, right, strict=True)), Fraction())


def product(left: Sequence[Column], right: Sequence[Column]) -> Numbers:
    """The transpose of one matrix times another, both given by columns."""
    return {f"{i},{j}": dot(a, b) for i, a in enumerate(left) for j, b in enumerate(right)}


def covariance(columns: Sequence[Column]) -> Numbers:
    rows = len(columns[0])
    return {
        f"{i},{j}": (dot(a, b) - Fraction(sum(a) * sum(b), rows)) / (rows - 1)
        for i, a in enumerate(columns)
        for j, b in enumerate(columns)
    }


def solve(matrix: Sequence[Column], right: Column) -> list[Fraction]:
    """Gauss-Jordan, which needs no pivoting on a positive definite matrix."""
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    for k in range(len(rows)):
        pivot = [value / rows[k][k] for value in rows[k]]
        rows = [[x - row[k] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return [row[-1] for row in rows]


def regress(terms: Sequence[Column], target: Column) -> Numbers:
    design = [[Fraction(1)] * len(target), *terms]
    gram = [[dot(a, b) for b in design] for a in design]
    return fit(solve(gram, [dot(a, target) for a in design]), len(target))


def logistic(terms: Sequence[Column], target: Column) -> Numbers:
    rows = [[1.0, *map(float, row)] for row in zip(*terms, strict=True)]
    width = range(len(rows[0]))
    beta = [0.0 for _ in width]
    for _ in range(15):
        chances = [1 / (1 + math.exp(-sum(beta[i] * row[i] for i in width))) for row in rows]
        cases = list(zip(rows, chances, map(float, target), strict=True))
        hessian = [
            [Fraction(sum(x[i] * x[j] * p * (1 - p) for x, p, _ in cases)) for j in width]
            for i in width
        ]
        gradient = [Fraction(sum(x[i] * (y - p) for x, p, y in cases)) for i in width]
        beta = [b + float(step) for b, step in zip(beta, solve(hessian, gradient), strict=True)]
    return fit([Fraction(b) for b in beta], len(target))


def fit(coefficients: Column, rows: int) -> Numbers:
    return {"rows": Fraction(rows), **{f"b{i}": b for i, b in enumerate(coefficients)}}


def table(levels: Sequence[str], groups: Sequence[str], values: Column, minimum: int) -> Numbers:
    numbers: Numbers = {}
    for level in levels:
        cell = [value for group, value in zip(groups, values, strict=True) if group == level]
        shown = len(cell) >= minimum
        numbers[f"count {level}"] = Fraction(len(cell)) if shown else None
        numbers[f"sum {level}"] = sum(cell, Fraction()) if shown else None
    return numbers


def difference(expected: Numbers, found: Numbers, tolerance: Fraction) -> str | None:
    """The first number that is wrong, in words."""
    if expected.keys() != found.keys():
        return f"the result has {sorted(found)}, not {sorted(expected)}"
    for name, right in expected.items():
        value = found[name]
        if right is None or value is None:
            if right is not value:
                return f"{name} is {value}, not {right}"
        elif abs(value - right) > tolerance * max(abs(right), Fraction(1, 100)):
            return f"{name} is {float(value)!r}, not {float(right)!r}"
    return None
