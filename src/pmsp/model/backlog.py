"""A week to be filled, as the engine takes it. `csrc/backlog/model.hpp` describes the fields."""

import msgspec

WEEK = 7


class FillOrder(msgspec.Struct, gc=False):
    """A ready order. Days count from the week's first."""

    parts: list[tuple[int, float]]
    covers: list[int]
    prices: list[float]
    wait_price: float
    rank: int
    on_time_rank: int
    latest: int
    asset: int
    standby: int


class FillModel(msgspec.Struct):
    """The orders, by rank, and the room that the week's visits leave."""

    orders: list[FillOrder]
    day_room: list[float]
    period_room: list[float]
    period_start: list[int]
    visited: list[int]
    standby_groups: int
