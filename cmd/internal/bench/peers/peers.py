"""The Python peers of the benchmark. Each prints its answers, and nothing else.

usage: peers.py pot FILE RUNS        the optimum and the least seconds; FILE is as for lemon.cpp
       peers.py highs FILE           the same for one run of HiGHS on the linear program
       peers.py workbooks IN OUT     solves each workbook in IN, writes a report, prints each optimum
       peers.py simulate CSV DRAWS   the infeasible share, the mean and deviation of the profit, and the seconds
"""
import csv
import re
import sys
import time
from pathlib import Path

import numpy as np

MOST_PIVOTS = 10**9


def pot(path: str, runs: str) -> None:
    import ot

    values = np.fromfile(path, dtype="<i4").astype(float)
    balance, arcs = np.split(values[2:], [int(values[0])])
    sources = int(arcs[1])  # the first arc leads to the first destination
    supply, demand = balance[:sources], -balance[sources:]
    rates = np.ascontiguousarray(arcs[2::4].reshape(sources, -1))
    seconds = []
    for _ in range(int(runs)):
        start = time.perf_counter()
        _, log = ot.emd(supply, demand, rates, numItermax=MOST_PIVOTS, log=True)
        seconds.append(time.perf_counter() - start)
    print(log["cost"], min(seconds))


def highs(path: str) -> None:
    from scipy.optimize import linprog
    from scipy.sparse import csc_matrix

    values = np.fromfile(path, dtype="<i4")
    balance, arcs = np.split(values[2:], [values[0]])
    tails, heads, costs, capacities = arcs.reshape(-1, 4).T
    signs, columns = np.repeat([1.0, -1.0], len(costs)), np.tile(np.arange(len(costs)), 2)
    incidence = csc_matrix((signs, (np.concatenate([tails, heads]), columns)), shape=(len(balance), len(costs)))
    bounds = np.column_stack([np.zeros(len(costs)), np.where(capacities < 0, np.inf, capacities)])
    start = time.perf_counter()
    # The last node's balance follows from the others.
    result = linprog(costs, A_eq=incidence[:-1], b_eq=balance[:-1], bounds=bounds, method="highs")
    print(result.fun, time.perf_counter() - start)


def workbooks(inputs: str, reports: str) -> None:
    import ot
    import pandas as pd
    import xlsxwriter

    Path(reports).mkdir(exist_ok=True)
    for path in sorted(Path(inputs).glob("*.xlsx")):
        sheet = pd.read_excel(path, index_col=0)
        rates = np.ascontiguousarray(sheet.iloc[:-1, :-1], dtype=float)
        supply, demand = sheet.iloc[:-1, -1].to_numpy(float), sheet.iloc[-1, :-1].to_numpy(float)
        plan, log = ot.emd(supply, demand, rates, numItermax=MOST_PIVOTS, log=True)
        with xlsxwriter.Workbook(Path(reports, path.name)) as book:
            report = book.add_worksheet("Allocation")
            report.write_row(0, 0, ["Total", log["cost"]])
            report.write_row(2, 0, ["From", "To", "Quantity", "Rate"])
            for row, (i, j) in enumerate(zip(*np.nonzero(plan)), start=3):
                report.write_row(row, 0, [sheet.index[i], sheet.columns[j], plan[i, j], rates[i, j]])
        print(log["cost"])


def simulate(path: str, draws: str) -> None:
    """Draws the distributor example: three rows of three rates, a floor, a ceiling and a price, then three rows for the consumers."""
    from scipy.optimize import linprog

    with open(path, encoding="utf-8", newline="") as file:
        cells = [re.fullmatch(r"N\((.+),(.+)\)", cell) for row in csv.reader(file) for cell in row]
    mean, deviation = np.array([[float(m[1]), float(m[2])] for m in cells if m]).T
    shipped, received = np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))
    limits = np.vstack([-shipped, shipped, -received, received])
    rng = np.random.default_rng(1)
    profits = []
    start = time.perf_counter()
    for _ in range(int(draws)):
        drawn = rng.normal(mean, deviation)
        sellers, (least, most, sell) = drawn[:18].reshape(3, 6), drawn[18:].reshape(3, 3)
        loss = sellers[:, :3] + sellers[:, 5:] - sell
        result = linprog(loss.ravel(), limits, np.concatenate([-sellers[:, 3], sellers[:, 4], -least, most]), method="highs")
        if result.success:
            profits.append(-result.fun)
    print(1 - len(profits) / int(draws), np.mean(profits), np.std(profits), time.perf_counter() - start)


if __name__ == "__main__":
    {"pot": pot, "highs": highs, "workbooks": workbooks, "simulate": simulate}[sys.argv[1]](*sys.argv[2:])
