"""Plain, frozen data that the stages hand on.

Units are N, m, Pa, kg, s, rad and °C, and Z is up. A member's x runs from its start to its end, y is
the major axis of its section, and z = x × y. Tension and sagging are positive.
"""
