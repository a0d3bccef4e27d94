"""Writes the made-up tables of the study guide. No row is a real person."""

import csv
import math
import random
from datetime import date, timedelta
from pathlib import Path

HERE = Path(__file__).parent
FIRST, LAST = date(2019, 7, 1), date(2024, 12, 31)
PATIENTS = ["id", "admitted", "age", "sex", "stage", "therapy", "bmi", "ended", "died"]
STAGES = {"I": 0.0, "II": 0.5, "III": 1.1, "IV": 1.6}
NEW_THERAPY, WITHOUT_BMI, INSURED = 0.5, 0.012, 0.8
draw = random.Random(2025)


def patient(number: int) -> list[object]:
    """One row of a hospital. The new therapy lowers the hazard of death."""
    admitted = FIRST + timedelta(draw.randrange(900))
    age = round(draw.gauss(64, 10))
    stage = draw.choices(list(STAGES), [40, 35, 22, 3])[0]
    new = draw.random() < NEW_THERAPY
    bmi = "" if draw.random() < WITHOUT_BMI else round(draw.gauss(27, 4), 1)
    life = draw.expovariate(math.exp(0.03 * (age - 64) + STAGES[stage] - 0.55 * new) / 2200)
    seen = min(draw.expovariate(1 / 6000), (LAST - admitted).days)
    ended = admitted + timedelta(math.ceil(min(life, seen)))
    sex, therapy = draw.choice(["female", "male"]), "new" if new else "usual"
    return [f"P{number}", admitted, age, sex, stage, therapy, bmi, ended, int(life <= seen)]


def write(name: str, header: list[str], rows: list[list[object]]) -> None:
    """Writes NAME.csv in a random order."""
    draw.shuffle(rows)
    with (HERE / f"{name}.csv").open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


write("north", PATIENTS, [patient(number) for number in range(1000, 1220)])
write("south", PATIENTS, [patient(number) for number in range(1220, 1400)])
write(
    "claims",
    ["customer", "paid", "cost"],
    [
        [f"P{number}", date(2018, 7, 1) + timedelta(draw.randrange(700)), draw.randrange(40, 2000)]
        for number in range(1000, 1450)
        if draw.random() < INSURED
        for _ in range(draw.randint(1, 3))
    ],
)
