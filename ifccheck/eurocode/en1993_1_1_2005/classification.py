"""Classes of the compressed parts of a section: 5.5.2, Table 5.2."""

import numpy as np

from ifccheck.eurocode.numbers import Real

Limits = tuple[Real, Real, Real]  # the largest slenderness of classes 1, 2 and 3


def epsilon(f_y: Real) -> Real:
    return np.sqrt(235e6 / f_y)


def plastic_share(N_Ed: Real, c: Real, t: Real, f_y: Real) -> Real:
    """alpha: the compressed share of a web that carries N_Ed and is bent until it is wholly plastic."""
    return np.clip(0.5 * (1 + N_Ed / (c * t * f_y)), 1e-3, 1)


def internal_limits(alpha: Real, psi: Real, f_y: Real) -> Limits:
    """Limits on c/t of a part held along both edges. psi is the ratio of its elastic edge stresses."""
    over_half = np.maximum(13 * alpha - 1, 5.5)
    class_1 = np.where(alpha > 0.5, 396 / over_half, 36 / alpha)
    class_2 = np.where(alpha > 0.5, 456 / over_half, 41.5 / alpha)
    class_3 = np.where(
        psi > -1, 42 / (0.67 + 0.33 * np.maximum(psi, -1)), 62 * (1 - psi) * np.sqrt(np.abs(psi))
    )
    return class_1 * epsilon(f_y), class_2 * epsilon(f_y), class_3 * epsilon(f_y)


def outstand_limits(f_y: Real) -> Limits:
    """Limits on c/t of an outstand in uniform compression, which are safe for any other stress."""
    return 9 * epsilon(f_y), 10 * epsilon(f_y), 14 * epsilon(f_y)


def tube_limits(f_y: Real) -> Limits:
    """Limits on d/t of a circular hollow section."""
    return 50 * epsilon(f_y) ** 2, 70 * epsilon(f_y) ** 2, 90 * epsilon(f_y) ** 2


def part_class(slenderness: Real, limits: Limits) -> Real:
    """The lowest class whose limit the part meets, or 4."""
    first, second, third = (slenderness <= limit * (1 + 1e-9) for limit in limits)
    return np.where(first, 1, np.where(second, 2, np.where(third, 3, 4)))
