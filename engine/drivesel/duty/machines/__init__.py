"""Works out the load at a machine's driven shaft from its own figures, and shows the working.

A model is one function marked `@model`, which kb/applications.toml names. It gets the duty's values in
bare units, so diameters are in mm, and the lowest and top speed, at the shaft or along the line.
"""

from importlib import import_module
from pkgutil import iter_modules

from drivesel.duty.machines.working import INERTIA, MODELS, Machine, Working, WorkingStep

__all__ = ["INERTIA", "MODELS", "Machine", "Working", "WorkingStep"]

# A module that is put here is found, and its models are registered.
for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
