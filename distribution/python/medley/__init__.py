"""Medley estimates the state of a dynamical system from noisy observations.

This package is a client of its command line. A pipeline is a path or a dict; in a dict, a
DataFrame may stand for any file, and a function for a model or an operator.
"""

# The command line imports this package too, and should not wait for NumPy, or even for typing.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from medley._belief import Belief
    from medley._commands import Options, analyse, fit, run, simulate, validate
    from medley._errors import MedleyError, MedleyWarning
    from medley._result import Result, load
    from medley._tracker import Tracker, track
else:
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'medley' has no attribute {name!r}")
        from medley import _belief, _commands, _errors, _result, _tracker
        modules = _belief, _commands, _errors, _result, _tracker
        globals()[name] = next(getattr(each, name) for each in modules if hasattr(each, name))
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

__all__ = [
    "Belief", "MedleyError", "MedleyWarning", "Options", "Result", "Tracker",
    "analyse", "fit", "load", "run", "simulate", "track", "validate",
]
