"""Holds each limit, written once. A check is a function that takes a `Fitted` and yields `Check`s.

A stage's own checks are listed in its module of stages/. The lists here hold the others. A check needs
no screen: where one exists, it calls the same `Demand` function on arrays, and only saves time.
"""

from drivesel.selection.checks import ambient, jam, motor, shaft_loads, site, speeds
from drivesel.selection.train import CheckFunction

# These run on each of a drive's `stages`. A motor that drives another stage is not among those.
OF_EVERY_STAGE: tuple[CheckFunction, ...] = (site.builds,)
# The rest are given the last stage, from which `.train` leads to the others.
OF_THE_OUTPUT: tuple[CheckFunction, ...] = (speeds.fixed_speed, shaft_loads.from_the_machine)
OF_THE_SITE: tuple[CheckFunction, ...] = (ambient.ambient, site.space)
# When one of these fails, the next size of a standard motor is tried.
OF_THE_MOTOR: tuple[CheckFunction, ...] = (motor.motor_checks,)
OF_THE_DRIVE: tuple[CheckFunction, ...] = (jam.jam_checks,)
