"""Drains a tank through a hole. Reads points as CSV, and writes a row for each."""

import csv
import math
import sys

GRAVITY = 9.81
SLICES = 50


def seconds_to_drain(level, area, hole):
    """Torricelli's law, summed over slices that get thinner towards the bottom."""
    edges = [level * (k / SLICES) ** 2 for k in range(SLICES + 1)]
    speeds = [math.sqrt(2 * GRAVITY * edge) for edge in edges]
    return sum(
        area * (edges[k + 1] - edges[k]) / (hole * (speeds[k] + speeds[k + 1]) / 2)
        for k in range(SLICES)
    )


print("margin")
for row in csv.DictReader(sys.stdin):
    print(900 - seconds_to_drain(float(row["level"]), float(row["area"]), float(row["hole"])))
