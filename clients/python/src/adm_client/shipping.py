"""Packs methods and black boxes' functions for worker processes, as they are in the caller at this moment."""

import pickle
import site
import sys
from contextlib import ExitStack, suppress
from functools import partial
from types import ModuleType

import cloudpickle


def packed(name: str, method: object, kind: str = "method") -> bytes:
    # A worker that imported the method's module would miss what the caller has set there, such as a parameter.
    module = _module_of(method)
    if module is not None and module.__name__ not in cloudpickle.list_registry_pickle_by_value():
        with suppress(Exception), ExitStack() as stack:
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
            return bytes(cloudpickle.dumps(method))
    try:
        return bytes(cloudpickle.dumps(method))
    except (TypeError, ValueError, RuntimeError, pickle.PicklingError) as error:
        raise TypeError(
            f"The {kind} {name!r} cannot be sent to a worker: {error}. "
            f"Make what cannot be copied, such as a lock, an open file or a solver's handle, inside the {kind}."
        ) from error


def _module_of(method: object) -> ModuleType | None:
    """None for a method of an installed library, which a worker imports."""
    if isinstance(method, partial):
        # What this package wraps, such as a pymoo problem, is the first argument.
        is_wrapper = getattr(method.func, "__module__", "").startswith(f"{__package__}.") and method.args
        return _module_of(method.args[0] if is_wrapper else method.func)
    module = sys.modules.get(getattr(method, "__module__", ""))
    libraries = (*site.getsitepackages(), site.getusersitepackages())
    return None if str(getattr(module, "__file__", "")).startswith(libraries) else module
