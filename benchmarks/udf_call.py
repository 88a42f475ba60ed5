"""What a spreadsheet function costs in Python, beside the bare equation, and what importing them loads.

Run: python benchmarks/udf_call.py. It exits with 1 if a scalar call takes 50 µs or more.
"""

import statistics
import sys
import time
import timeit
from functools import partial
from importlib import import_module

LIMIT_MICROSECONDS = 50
RANGE_CELLS = 10_000


def microseconds(call, number=1000):
    """CPU time of one call, the best of five runs."""
    return min(timeit.repeat(call, timer=time.process_time, number=number, repeat=5)) / number * 1e6


def scalar_costs(function, wrapper):
    """The bare equation, the function, and xlwings' wrapper, which gets each number as a range."""
    published = function.model.calculate().steps
    last = {name: float(list(steps.values())[-1].value) for name, steps in published.items()}
    numbers = {each.name: last.get(each.name, 20.0) for each in function.parameters}
    required = [numbers[each.name] for each in function.parameters if not each.optional]
    return (
        microseconds(partial(function.equation.function, **numbers)),
        microseconds(partial(function, *required)),
        microseconds(partial(wrapper, *([[number]] for number in numbers.values()))),
    )


def main():
    started = time.process_time()
    module = import_module("xlcarbon.udf.lite")
    heavy = sorted({"pandas", "formulas", "numpy", "openpyxl"} & set(sys.modules))
    print(
        f"import: {(time.process_time() - started) * 1000:.0f} ms; loads {', '.join(heavy) or 'no library'}"
    )
    table = import_module("xlcarbon.udf").function_table()
    scalar = [each for each in table.values() if each.equation and not any(p.series for p in each.parameters)]
    costs = [scalar_costs(each, getattr(module, each.name)) for each in scalar]
    print(f"{len(scalar)} scalar functions, µs a call: median, slowest")
    for label, column in zip(
        ("bare equation", "function", "xlwings wrapper"), zip(*costs, strict=True), strict=True
    ):
        print(f"  {label:16}{statistics.median(column):6.1f}{max(column):6.1f}")
    cells = [[1.0]] * RANGE_CELLS
    print(f"a range: {microseconds(partial(table['XC_HEAP_EQ2'], cells), 3) / RANGE_CELLS:.1f} µs a cell")
    decay = partial(table["XC_BARK_D1_14"], [1e5] * 10, [2003.0 + age for age in range(10)], 2012.0)
    print(f"ten years of decay: {microseconds(decay):.1f} µs")
    return int(bool(heavy) or max(map(max, costs)) >= LIMIT_MICROSECONDS)


if __name__ == "__main__":
    sys.exit(main())
