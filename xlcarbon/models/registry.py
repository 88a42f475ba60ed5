"""Finding a model: built in, in a user's Python file, or offered by an installed package."""

import hashlib
import sys
import traceback
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from xlcarbon.equations import Model, ModelError
from xlcarbon.equations.declaration import suggestion
from xlcarbon.errors import XlcarbonError

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "xlcarbon.models"
# Each is a package here that defines MODEL.
BUILT_IN = ("heap", "bark", "boiler")


def built_in_models() -> list[Model]:
    return [load_model(name) for name in BUILT_IN]


def available_models() -> list[str]:
    """The ids that `load_model` takes: the built-in ones, then those of installed packages."""
    return list(dict.fromkeys([*BUILT_IN, *sorted(installed_models())]))


def load_model(text: str | Path) -> Model:
    """The model with this id, or the one that this .py file declares. The file is run as Python."""
    text = str(text)
    if text.lower() in BUILT_IN:
        model: Model = import_module(f"xlcarbon.models.{text.lower()}").MODEL
        return model
    if text.lower().endswith(".py"):
        return _from_file(Path(text))
    if entry_point := installed_models().get(text):
        return _from_entry_point(entry_point)
    known = available_models()
    hint = suggestion(text, known)
    raise ModelError(f"no model {text!r}: give one of {', '.join(known)}, or the path of a .py file{hint}")


def installed_models() -> dict[str, "EntryPoint"]:
    """The entry points of the models that installed packages offer, by id."""
    from importlib.metadata import entry_points  # Slow to import, and the built-in models do without.

    return {entry_point.name: entry_point for entry_point in entry_points(group=ENTRY_POINT_GROUP)}


def _from_entry_point(entry_point: "EntryPoint") -> Model:
    where = f"model {entry_point.name} ({entry_point.value})"
    try:
        found = entry_point.load()
    except Exception as error:  # Another package's code can raise anything.
        raise ModelError(f"{where}: {_describe(error)}") from error
    return _checked(found if isinstance(found, Model) else _only_model(found, where), where)


def _from_file(path: Path) -> Model:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise ModelError(f"{path}: cannot read the model ({error.strerror})") from error
    digest = hashlib.sha256(bytes(path.resolve()) + source).hexdigest()[:16]
    name = f"_xlcarbon_model_{digest}"
    if name not in sys.modules:
        _run(path, source, name)
    return _checked(_only_model(sys.modules[name], str(path)), str(path))


def _run(path: Path, source: bytes, name: str) -> None:
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    try:
        exec(compile(source, str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:  # A user's code can raise anything.
        del sys.modules[name]
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)
        ]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        raise ModelError(f"{path}{f', line {line}' if line else ''}: {_describe(error)}") from error


def _describe(error: BaseException) -> str:
    if isinstance(error, XlcarbonError):
        return str(error)
    return f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"


def _only_model(module: object, where: str) -> Model:
    names = getattr(module, "__dict__", {})
    models = [names["MODEL"]] if "MODEL" in names else list(names.values())
    found = {model for model in models if isinstance(model, Model)}
    if len(found) != 1:
        raise ModelError(f"{where}: it must declare one model, as MODEL = Model(...)")
    return found.pop()


def _checked(model: Model, where: str) -> Model:
    """Refuse now an equation that could not become a formula later."""
    try:
        for equation in model.equations:
            _ = equation.expression
    except ModelError as error:
        raise ModelError(f"{where}: {error}") from error
    return model
