"""A period in which the plant stood still earns zero."""

from xlcarbon.equations import Model, Period
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.monitoring.assembly import Inputs, covers
from xlcarbon.monitoring.readings import Reading, Readings


def zero_readings(model: Model, readings: Readings) -> None:
    """Replace the amounts of a day or month of standstill, before they are added up into a period."""
    for name, values in readings.values.items():
        quantity = model.glossary[name]
        if (
            quantity.role is Role.MONITORED
            and quantity.additive
            and any(each.value is not None for each in values.values())
        ):
            for when, reading in values.items():
                if when and any(covers(whole, when) for whole in readings.standstill):
                    values[when] = Reading(0.0, reading.place)


def idle_periods(model: Model, inputs: Inputs) -> set[Period]:
    """The periods in which every monitored amount is zero, if the plan counts those as a standstill."""
    if not model.plan.zero_is_standstill:
        return set()
    amounts = [
        values
        for name, values in inputs.data.items()
        if (each := model.glossary[name]).role is Role.MONITORED
        and each.additive
        and each.axis is Axis.PERIOD
        and isinstance(values, dict)
    ]
    return {
        period for period in inputs.periods if amounts and all(values.get(period) == 0 for values in amounts)
    }


def apply_standstill(model: Model, inputs: Inputs, stopped: set[Period]) -> None:
    """Zero the amounts of these periods, and drop their months from the monthly series."""
    for name, values in list(inputs.data.items()):
        quantity = model.glossary[name]
        if quantity.axis is Axis.MONTH and isinstance(values, dict):
            inputs.data[name] = {
                month: value
                for month, value in values.items()
                if not any(covers(whole, month) for whole in stopped)
            }
        elif quantity.role is Role.MONITORED and quantity.additive and quantity.axis is Axis.PERIOD:
            _zero(inputs, name, stopped)
    whole = stopped & set(inputs.periods)
    if not whole:
        return
    # Zero inputs need not give zero: a ratio divides by them, and earlier deposits go on decaying.
    trial = model.calculate(inputs.data, periods=inputs.periods, partial=True)
    earning = {period for period in whole if period in trial.problems or trial[model.reductions][period]}
    for name, quantity in model.glossary.items():
        if name == model.reductions or (
            quantity.role is Role.CALCULATED and quantity.additive and quantity.axis is Axis.PERIOD
        ):
            _zero(inputs, name, earning)


def _zero(inputs: Inputs, name: str, stopped: set[Period]) -> None:
    if zeros := dict.fromkeys(stopped & set(inputs.periods), 0.0):
        old = inputs.data.get(name, {})
        inputs.data[name] = (old if isinstance(old, dict) else dict.fromkeys(inputs.periods, old)) | zeros
