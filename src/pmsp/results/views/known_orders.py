"""Work orders that bring along the arrays they were made from, which is quicker than reading them back."""

from collections.abc import Iterable

from pmsp.model.problem import Ints
from pmsp.results.schedule import WorkOrder


class KnownOrders(list[WorkOrder]):
    """A plain list to all but `OrderTable`.

    Args:
        orders: As a schedule holds them.
        kind: For each, a small number that only orders of one asset, job, craft, size and overdue share.
        columns: Any of `period`, `date`, `end` and `due`. Days are ordinals, and 0 where there is none.
    """

    def __init__(self, orders: Iterable[WorkOrder], kind: Ints, **columns: Ints) -> None:
        super().__init__(orders)
        self._as_made, self._columns = list(self), columns | {"kind": kind}

    @property
    def columns(self) -> dict[str, Ints]:
        """The arrays by name. Empty once the list has been sorted or changed."""
        return self._columns if self == self._as_made else {}
