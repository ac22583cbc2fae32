"""Finds what a method keeps from one run to the next, which gives later runs a start that the first did not have."""

import hashlib
import pickle
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace


def fingerprints(method: object, is_copy: bool) -> dict[str, bytes]:
    """A digest of each variable that outlives a call. A copy that serves one run shares only its module's variables."""
    digests = {}
    for name, value, is_global in _variables(method, set()):
        if (is_global or not is_copy) and not isinstance(value, FunctionType | ModuleType | type):
            # A lock or an open file cannot be pickled, and is no memory of solutions.
            with suppress(Exception):
                digests[name] = _digest_of(value)
    return digests


def _digest_of(value: object) -> bytes:
    """As a stream, since a method may hold a data set of gigabytes."""
    digest = hashlib.sha256()
    pickle.dump(value, SimpleNamespace(write=digest.update), protocol=5)
    return digest.digest()


def _variables(method: object, seen: set[int]) -> Iterator[tuple[str, object, bool]]:
    """Each one's name and value, and whether it belongs to a module, a class or a function."""
    if id(method) in seen:
        return
    seen.add(id(method))
    if isinstance(method, partial):
        arguments = {f"argument {index + 1}": value for index, value in enumerate(method.args)} | method.keywords
        yield from ((name, value, False) for name, value in arguments.items())
        yield from _variables(method.func, seen)
    elif isinstance(method, FunctionType):
        yield from _variables_of_function(method, seen)
    else:
        owner = method.__self__ if isinstance(method, MethodType) else method
        for name, value in list(vars(type(owner)).items()):
            if isinstance(value, FunctionType):
                yield from _variables(value, seen)
            elif not name.startswith("__"):
                yield f"{type(owner).__name__}.{name}", value, True
        slots = {name: getattr(owner, name, None) for name in getattr(owner, "__slots__", ())}
        yield from ((f"self.{name}", value, False) for name, value in (slots | getattr(owner, "__dict__", {})).items())


def _variables_of_function(function: FunctionType, seen: set[int]) -> Iterator[tuple[str, object, bool]]:
    code, module = function.__code__, function.__globals__
    variables = {name: module[name] for name in _names_in(code) if name in module} | vars(function)
    variables[f"a default argument of {function.__name__}"] = (function.__defaults__, function.__kwdefaults__)
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        # The cell of a variable that has not been set is empty.
        with suppress(ValueError):
            variables[name] = cell.cell_contents
    for name, value in variables.items():
        yield name, value, True
        if isinstance(value, FunctionType) and (value.__module__ == function.__module__ or name in code.co_freevars):
            yield from _variables(value, seen)


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)
