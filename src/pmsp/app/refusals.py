"""Why a request can fail, beyond bad input. Each message is a sentence for the planner."""


class RefusedError(Exception):
    """A request that cannot be met. `status` is that of the HTTP answer."""

    status = 400


class NotFoundError(RefusedError):
    """The site, scenario or visit does not exist."""

    status = 404


class ConflictError(RefusedError):
    """The request does not fit the present state, such as a move before there is a plan."""

    status = 409


class StaleError(ConflictError):
    """The request was made from an older revision, and would overwrite a change that it has not seen."""

    def __init__(self, what: str) -> None:
        super().__init__(f"This {what} was changed in another tab or window, so your change was not saved.")


class DamagedError(ConflictError):
    """A stored plan cannot be read."""

    def __init__(self) -> None:
        super().__init__(
            "This scenario's stored plan is damaged. Its list and rules are whole: undo to an earlier plan, "
            "open a plan file that you downloaded, or level afresh."
        )


class UnconfirmedError(ConflictError):
    """The change would touch more than was asked for, and is made only when asked for again with that."""
