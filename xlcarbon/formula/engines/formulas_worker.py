"""The script that runs the `formulas` package: a JSON request on standard input, the answers to a file."""

import faulthandler
import json
import logging
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import schedula
from formulas import ExcelModel, get_functions
from formulas.cell import Cell
from formulas.functions import not_implemented
from formulas.tokens.operand import Error, XlError

_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!")
_NO_RESULT = "the formulas package sees a loop here or upstream, through a branch or a range that is not used"


def calculate(request: dict[str, Any]) -> list[Any]:
    model = ExcelModel()
    failures: dict[str, str] = {}
    cells = [_formula_cell(task, failures) for task in request["formulas"]]
    constants = [
        Cell(address, _operand(item), check_formula=False) for address, item in request["constants"].items()
    ]
    for cell in (*cells, *constants):
        model.add_cell(cell, {}, ())
    solution = model.assemble().calculate()
    return [
        failures.get(task["address"]) or _answer(solution.get(cell.output))
        for task, cell in zip(request["formulas"], cells, strict=True)
    ]


def _formula_cell(task: dict[str, Any], failures: dict[str, str]) -> Any:
    """A cell for the model. Where the package fails, it notes why and gives the saved value."""
    address = task["address"]
    (bounds,) = Cell(address, None).range.ranges
    saved = np.array([_operand(item) for item in task["saved"]], object)
    saved = saved.reshape(-1, bounds["n2"] - bounds["n1"] + 1)
    known = get_functions()
    lacking = [
        name for name in task["functions"] if known.get(name.upper(), not_implemented) is not_implemented
    ]
    if lacking:
        failures[address] = f"the formulas package lacks {lacking[0].split('_xlfn.')[-1]}"
        return Cell(address, saved)
    try:
        cell = Cell(address, "=" + task["text"]).compile()
    except MemoryError:
        raise
    except Exception as error:
        failures[address] = f"the formulas package cannot read the formula ({type(error).__name__})"
        return Cell(address, saved)
    cell.func.func = _guarded(cell.func.func, address, saved, failures)
    return cell


def _guarded(function: Callable[..., Any], address: str, saved: Any, failures: dict[str, str]) -> Any:
    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except Exception as error:
            cause = getattr(error, "ex", error)
            failures[address] = f"the formulas package failed on the formula ({type(cause).__name__})"
            return saved

    # The cell looks up its inputs on the function.
    vars(call).update(inputs=getattr(function, "inputs", {}))
    return call


def _operand(item: Any) -> Any:
    if isinstance(item, dict):
        return Error.errors.get(item["error"], Error.errors["#VALUE!"])
    return schedula.EMPTY if item is None else item


def _answer(result: Any) -> list[Any] | str:
    if result is None:
        return _NO_RESULT
    try:
        return [_item(value) for value in np.ravel(result.value)]
    except (TypeError, ValueError, OverflowError):
        return "the formulas package gave something that a cell cannot hold"


def _item(value: Any) -> Any:
    if isinstance(value, XlError):
        return {"error": str(value) if str(value) in _ERRORS else "#VALUE!"}
    if value is schedula.EMPTY:
        return 0.0
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str):
        return str(value)
    return float(value) if math.isfinite(value) else {"error": "#NUM!"}


if __name__ == "__main__":
    # Ends this process even if the one that started it has been killed.
    faulthandler.dump_traceback_later(float(sys.argv[1]) + 1, exit=True)
    logging.disable()
    Path(sys.argv[2]).write_text(json.dumps(calculate(json.load(sys.stdin))), encoding="ascii")
