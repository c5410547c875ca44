"""Sets that can be joined."""

from collections.abc import Hashable, Sequence
from typing import Generic, TypeVar

Item = TypeVar("Item", bound=Hashable)


class Unions(Generic[Item]):
    """Each item is alone until it is joined to others."""

    def __init__(self) -> None:
        self.parents: dict[Item, Item] = {}  # of the items that do not stand for their own set

    def root(self, item: Item) -> Item:
        """The item that stands for the set of `item`."""
        root = item
        while root in self.parents:
            root = self.parents[root]
        while item != root:
            self.parents[item], item = root, self.parents[item]
        return root

    def join(self, items: Sequence[Item]) -> None:
        """Make one set of the sets of all these items."""
        root = self.root(items[0])
        for other in map(self.root, items):
            if other != root:
                self.parents[other] = root
