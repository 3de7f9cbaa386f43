"""A discharge curve: the water per hour that a plant needs for each power, segment by segment."""

import math

import numpy as np

from sthts.record import Array, NonNegative, Record


class Segment(Record):
    """Discharge from `from_mw` up: q0 + q1 (P - from_mw) + q2 (P - from_mw)^2."""

    from_mw: NonNegative = 0.0
    q0: NonNegative
    q1: float
    q2: float = 0.0

    def discharge(self, power: float) -> float:
        above = power - self.from_mw
        return self.q0 + self.q1 * above + self.q2 * above**2

    def slope(self, power: float) -> float:
        return self.q1 + 2 * self.q2 * (power - self.from_mw)

    def power(self, discharge: Array) -> Array:
        return self.from_mw + quadratic_root(self.q2, self.q1, discharge - self.q0)


def quadratic_root(a: Array | float, b: Array | float, c: Array) -> Array:
    """The x nearest zero with a x^2 + b x = c, in the form that stays exact as a vanishes."""
    discriminant = np.maximum(b * b + 4 * a * c, 0.0)
    return 2 * c / (b + np.sqrt(discriminant))


def segment_at(curve: list[Segment], power: float) -> Segment:
    """The segment that holds at this power. The first one also holds below its start."""
    for segment in reversed(curve):
        if segment.from_mw <= power:
            return segment
    return curve[0]


def discharge_at(curve: list[Segment], power: float) -> float:
    return segment_at(curve, power).discharge(power)


def power_at(curve: list[Segment], discharge: Array) -> Array:
    power = curve[0].power(discharge)
    for segment in curve[1:]:
        power = np.where(discharge >= segment.q0, segment.power(discharge), power)
    return power


def _ends(curve: list[Segment], last: float) -> list[float]:
    """The power at which each segment ends."""
    return [*(segment.from_mw for segment in curve[1:]), last]


def rises(curve: list[Segment], most_power: float) -> bool:
    """Whether each segment rises from its start to its end. `most_power` may be infinite."""
    for segment, end in zip(curve, _ends(curve, most_power)):
        turns_down = segment.q2 < 0 and segment.slope(end) <= 0
        if segment.q1 <= 0 or turns_down:
            return False
    return True


def part_between(curve: list[Segment], least: float, most: float) -> list[Segment]:
    """The same curve, written from the power `least` and without segments beyond `most`."""
    cut = segment_at(curve, least)
    first = Segment(from_mw=least, q0=cut.discharge(least), q1=cut.slope(least), q2=cut.q2)
    later = [segment for segment in curve if max(least, cut.from_mw) < segment.from_mw < most]
    return [first, *later]


def first_power_at(curve: list[Segment], discharge: float, least: float) -> float:
    """The first power from `least` up at which the curve rises to `discharge`, else infinity."""
    for segment, end in zip(curve, _ends(curve, math.inf)):
        start = least if segment is curve[0] else max(least, segment.from_mw)
        roots = np.roots([segment.q2, segment.q1, segment.q0 - discharge])
        for power in segment.from_mw + roots[np.isreal(roots)].real:
            if start <= power <= end and segment.slope(power) > 0:
                return float(power)
    return math.inf


def through_origin(curve: list[Segment], joint: float) -> list[Segment]:
    """The curve from the power `joint` up, and below it a straight line from no water at 0 MW."""
    cut = segment_at(curve, joint)
    discharge = cut.discharge(joint)
    if discharge <= 0 or cut.slope(joint) <= 0:
        return curve  # no rising line meets it there
    line = Segment(q0=0.0, q1=discharge / joint)
    return [line, *part_between(curve, joint, math.inf)]
