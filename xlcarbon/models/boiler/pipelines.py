"""Heat losses of the old and the new pipeline, sections B.1 and D.1 of the design document."""

from xlcarbon.equations import Monthly, equation

KJ_PER_KCAL = 4.187
# The outside temperature, in °C, for which the standard losses are tabulated.
RATED_AIR_TEMPERATURE = 5


def _rated_hours(water: Monthly, air: Monthly, hours: Monthly, mean_water: float) -> float:
    """Hours of operation, each weighted by its temperature difference against the rated one."""
    return sum(
        (inside - outside) / (mean_water - RATED_AIR_TEMPERATURE) * duration
        for inside, outside, duration in zip(water, air, hours, strict=True)
    )


def _old_pipe_regression(difference: float) -> float:
    return KJ_PER_KCAL * (1.14 * difference + 52.7)


def _new_pipe_regression(difference: float) -> float:
    return KJ_PER_KCAL * (0.6051 * difference + 13.867)


@equation("B.1-8", "D.1-13")
def old_losses(old_supply_losses: float, old_return_losses: float) -> float:
    """Heat that the old pipeline would have lost."""
    return old_supply_losses + old_return_losses


@equation("B.1-9", "D.1-14")
def old_supply_losses(
    old_supply_temperature: Monthly,
    air_temperature: Monthly,
    network_hours: Monthly,
    old_local_losses: float,
    old_length: float,
    old_supply_specific_loss: float,
    old_supply_mean_temperature: float,
) -> float:
    """Standard heat losses of the old supply pipeline over the months given."""
    load = _rated_hours(old_supply_temperature, air_temperature, network_hours, old_supply_mean_temperature)
    return old_local_losses * old_length * old_supply_specific_loss / 1_000_000 * load


@equation("B.1-10", "D.1-16")
def old_return_losses(
    old_return_temperature: Monthly,
    air_temperature: Monthly,
    network_hours: Monthly,
    old_local_losses: float,
    old_length: float,
    old_return_specific_loss: float,
    old_return_mean_temperature: float,
) -> float:
    """Standard heat losses of the old return pipeline over the months given."""
    load = _rated_hours(old_return_temperature, air_temperature, network_hours, old_return_mean_temperature)
    return old_local_losses * old_length * old_return_specific_loss / 1_000_000 * load


@equation("B.1-11", "D.1-15")
def old_supply_temperature(new_supply_temperature: float) -> float:
    """The old supply pipeline would have run as hot as the new one."""
    return new_supply_temperature


@equation("B.1-12", "D.1-17")
def old_return_temperature(new_return_temperature: float) -> float:
    """The old return pipeline would have run as hot as the new one."""
    return new_return_temperature


@equation("D.1-10")
def new_losses(new_supply_losses: float, new_return_losses: float) -> float:
    """Heat that the new pipeline loses."""
    return new_supply_losses + new_return_losses


@equation("D.1-11")
def new_supply_losses(
    new_supply_temperature: Monthly,
    air_temperature: Monthly,
    network_hours: Monthly,
    new_local_losses: float,
    new_supply_length: float,
    new_supply_specific_loss: float,
    new_supply_mean_temperature: float,
) -> float:
    """Standard heat losses of the new supply pipeline over the months given."""
    load = _rated_hours(new_supply_temperature, air_temperature, network_hours, new_supply_mean_temperature)
    return new_local_losses * new_supply_length * new_supply_specific_loss / 1_000_000 * load


@equation("D.1-12")
def new_return_losses(
    new_return_temperature: Monthly,
    air_temperature: Monthly,
    network_hours: Monthly,
    new_local_losses: float,
    new_return_length: float,
    new_return_specific_loss: float,
    new_return_mean_temperature: float,
) -> float:
    """Standard heat losses of the new return pipeline over the months given."""
    load = _rated_hours(new_return_temperature, air_temperature, network_hours, new_return_mean_temperature)
    return new_local_losses * new_return_length * new_return_specific_loss / 1_000_000 * load


@equation()
def old_supply_specific_loss(old_supply_mean_temperature: float, mean_air_temperature: float) -> float:
    """Standard specific losses of the old supply pipeline, from the regression for 600 mm pipe."""
    return _old_pipe_regression(old_supply_mean_temperature - mean_air_temperature)


@equation()
def old_return_specific_loss(old_return_mean_temperature: float, mean_air_temperature: float) -> float:
    """Standard specific losses of the old return pipeline, from the regression for 600 mm pipe."""
    return _old_pipe_regression(old_return_mean_temperature - mean_air_temperature)


@equation()
def new_supply_specific_loss(new_supply_mean_temperature: float, mean_air_temperature: float) -> float:
    """Standard specific losses of the new supply pipeline, from the regression for 400 mm pipe."""
    return _new_pipe_regression(new_supply_mean_temperature - mean_air_temperature)


@equation()
def new_return_specific_loss(new_return_mean_temperature: float, mean_air_temperature: float) -> float:
    """Standard specific losses of the new return pipeline, from the regression for 400 mm pipe."""
    return _new_pipe_regression(new_return_mean_temperature - mean_air_temperature)
