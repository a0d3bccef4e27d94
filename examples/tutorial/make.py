"""Writes the tutorial's three files into a directory. Every person in them is made up.

The claims are 300 + 12·age + 20·bmi + 450 for a smoker − 35·hours + 200 for the plan "plus", and
noise with a deviation of 150, so a reader can compare the fit with the truth.
"""

import random
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Person:
    number: int
    age: int
    bmi: float
    smoker: bool
    hours: float
    plan: str
    claims: float


def invent(number: int, chance: random.Random) -> Person:
    age = chance.randint(19, 79)
    bmi = round(chance.gauss(26, 3.5), 1)
    smoker = chance.random() < 0.25
    hours = chance.randint(0, 20) / 2
    plan = chance.choice(["basic", "basic", "family", "plus"])
    claims = 300 + 12 * age + 20 * bmi + 450 * smoker - 35 * hours + 200 * (plan == "plus")
    return Person(number, age, bmi, smoker, hours, plan, claims + chance.gauss(0, 150))


def write(directory: Path) -> None:
    chance = random.Random(17)
    people = [invent(number, chance) for number in range(1, 301)]

    def or_gap(cell: object, word: str) -> str:
        return word if chance.random() < 0.04 else str(cell)

    clinic = ["id,age,bmi,smoker"] + [
        f"P{p.number:04},{p.age},{or_gap(p.bmi, 'NA')},{'yes' if p.smoker else 'no'}"
        for p in sorted(chance.sample(people, 270), key=lambda p: p.number)
    ]
    gym = ["Members' weekly training", "", "member;joined;hours"] + [
        f"p{p.number:04};{chance.randint(1, 28):02}.{chance.randint(1, 12):02}.2024;"
        + or_gap(p.hours, "").replace(".", ",")
        for p in chance.sample(people, 240)
    ]
    insurer = ["plan,customer,claims"] + [
        f"{p.plan},P{p.number:04}{' ' if chance.random() < 0.1 else ''},{p.claims:.2f}"
        for p in sorted(chance.sample(people, 285), key=lambda p: p.plan)
    ]
    for name, lines in {"clinic": clinic, "gym": gym, "insurer": insurer}.items():
        (directory / f"{name}.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
