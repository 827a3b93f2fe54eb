"""The constants of the C API. Generated from the C headers by `make bindings`. Do not edit."""

VERSION = "1.1.0"
MAX_TRIANGLES = 100000000
CORNER_ANGLE = 35
