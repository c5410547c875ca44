"""The bases of requests and answers, and the library's own types as parts of them."""

import operator
import types
from functools import cache, reduce
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

import msgspec
from pydantic import BaseModel, ConfigDict, GetPydanticSchema, create_model

import pmsp

T = TypeVar("T")


class Asked(BaseModel):
    """A request's body. An unknown key is refused, and not passed over."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)


class Answer(BaseModel):
    """An answer's body, in which every key is always present."""

    model_config = ConfigDict(
        from_attributes=True, json_schema_serialization_defaults_required=True, use_attribute_docstrings=True
    )


def _mirror(hint: Any) -> Any:
    origin, parts = get_origin(hint), get_args(hint)
    if origin in (Union, types.UnionType):
        return reduce(operator.or_, map(_mirror, parts))
    if origin in (list, tuple, dict):
        return origin[tuple(map(_mirror, parts))]
    return _model_of(hint) if isinstance(hint, type) and issubclass(hint, msgspec.Struct) else hint


@cache
def _model_of(struct: type[msgspec.Struct]) -> type[Answer]:
    fields: dict[str, Any] = {
        field.name: (_mirror(field.type), ... if field.default is msgspec.NODEFAULT else field.default)
        for field in msgspec.structs.fields(struct)
    }
    strict = {"extra": "forbid"} if struct.__struct_config__.forbid_unknown_fields else {}
    return create_model(
        struct.__name__, __base__=Answer, __doc__=struct.__doc__, __cls_kwargs__=strict, **fields
    )


# A struct of the library as a JSON object with the same fields and description, so that each is stated once.
Library = Annotated[T, GetPydanticSchema(lambda hint, handler: handler.generate_schema(_mirror(hint)))]


class Refusal(Answer):
    """Why a request was not met, in a sentence for the planner."""

    detail: str
    stale: bool = False
    """The revision was not the latest. Fetch the list or scenario again."""
    damaged: bool = False
    """The stored plan cannot be read."""
    unconfirmed: bool = False
    """The change would touch more than was asked for. `detail` says what."""
    questions: list[Library[pmsp.Question]] = []
    """What would settle the doubts about an uploaded table."""
