"""Another engine's whole job, for speed.py and sweep.py to time as a process.

Usage: python benchmarks/peers.py ENGINE WORKBOOK                       load it and calculate it
       python benchmarks/peers.py ENGINE WORKBOOK REQUEST.json OUT.json  run scenarios through it
"""

import json
import sys
import time


class IronCalc:
    def __init__(self, path):
        import ironcalc

        self.model = ironcalc.load_from_xlsx(path, "en", "UTC")
        self.sheets = [sheet["name"] for sheet in self.model.get_worksheets_properties()]

    def calculate(self):
        self.model.evaluate()

    def set(self, sheet, row, column, number):
        self.model.update_cell_with_number(self.sheets.index(sheet), row, column, number)

    def result(self, sheet, row, column):
        self.model.evaluate()
        return self.model.get_cell_value(self.sheets.index(sheet), row, column)


class Formualizer:
    def __init__(self, path):
        import formualizer

        self.book = formualizer.load_workbook(path)
        self.set, self.result = self.book.set_value, self.book.evaluate_cell

    def calculate(self):
        self.book.evaluate_all()


class Formulas:
    def __init__(self, path):
        import formulas

        self.model = formulas.ExcelModel().loads(path).finish()

    def calculate(self):
        self.model.calculate()


ENGINES = {"ironcalc": IronCalc, "formualizer": Formualizer, "formulas": Formulas}


def run_scenarios(engine, request):
    started = time.perf_counter()
    results = []
    for scenario in request["scenarios"]:
        for cell, number in zip(request["inputs"], scenario, strict=True):
            engine.set(*cell, number)
        results.append(engine.result(*request["output"]))
    return {"results": results, "seconds": time.perf_counter() - started}


if __name__ == "__main__":
    loaded = ENGINES[sys.argv[1]](sys.argv[2])
    if len(sys.argv) == 3:
        loaded.calculate()
    else:
        # pathlib would add to the time of a peer's process.
        with open(sys.argv[3]) as source, open(sys.argv[4], "w") as target:  # noqa: PTH123
            json.dump(run_scenarios(loaded, json.load(source)), target, default=str)
