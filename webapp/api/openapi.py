"""Routes that describe themselves, and the OpenAPI document that is made from them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from inspect import getdoc
from typing import Any, Final, TypeVar, get_type_hints

from flask import Blueprint, Response, request
from msgspec.json import schema_components

from webapp.api.payloads import ApiFailure, Payload
from webapp.responses import json_response

blueprint = Blueprint("api", __name__, url_prefix="/api/v1")

View = TypeVar("View", bound=Callable[..., Payload])


@dataclass(frozen=True)
class Parameter:
    """One of the query string's."""

    name: str
    description: str
    schema: Mapping[str, Any]


@dataclass(frozen=True)
class Operation:
    rule: str
    view: Callable[..., Payload]  # its docstring is the summary, and its return type the schema
    parameters: tuple[Parameter, ...]


OPERATIONS: Final[list[Operation]] = []


def operation(rule: str, *parameters: Parameter) -> Callable[[View], View]:
    """Route GET requests to a view that returns a payload."""

    def register(view: View) -> View:
        def respond(**ids: str) -> Response:
            return json_response(view(**ids))

        blueprint.add_url_rule(rule, view.__name__, respond)
        OPERATIONS.append(Operation(rule, view, parameters))
        return view

    return register


_VARIABLE: Final = re.compile(r"<(?:path:)?(\w+)>")
_FAILURES: Final = {
    "400": "A parameter is wrong, or the query is past a limit. The message says which.",
    "404": "Nothing has this id.",
    "410": "The library has withdrawn it.",
    "503": "The database or the search engine does not answer. Try again after `Retry-After`.",
}


@blueprint.get("/openapi.json")
def openapi() -> Response:
    return json_response({**_document(), "servers": [{"url": request.root_url.rstrip("/")}]})


@cache
def _document() -> dict[str, Any]:
    payloads = [get_type_hints(operation.view)["return"] for operation in OPERATIONS]
    (failure, *answers), schemas = schema_components(
        [ApiFailure, *payloads], ref_template="#/components/schemas/{name}"
    )
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Backnumber",
            "version": version("backnumber"),
            "description": "Search and read a collection of digitised newspapers.",
        },
        "paths": {
            _path(operation): {"get": _describe(operation, answer, failure)}
            for operation, answer in zip(OPERATIONS, answers, strict=True)
        },
        "components": {"schemas": schemas},
    }


def _path(operation: Operation) -> str:
    return f"{blueprint.url_prefix}" + _VARIABLE.sub(r"{\1}", operation.rule)


def _describe(
    operation: Operation, answer: Mapping[str, Any], failure: Mapping[str, Any]
) -> dict[str, Any]:
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": {"type": "string"}}
        for name in _VARIABLE.findall(operation.rule)
    ]
    in_query = [
        # A blank value is ignored. A list of strings allows for that already.
        {"in": "query", "allowEmptyValue": parameter.schema["type"] != "array", **vars(parameter)}
        for parameter in operation.parameters
    ]
    return {
        "operationId": operation.view.__name__,
        "summary": getdoc(operation.view),
        "parameters": in_path + in_query,
        "responses": {
            "200": _response("The answer.", answer),
            **{status: _response(meaning, failure) for status, meaning in _FAILURES.items()},
        },
    }


def _response(description: str, schema: Mapping[str, Any]) -> dict[str, Any]:
    return {"description": description, "content": {"application/json": {"schema": schema}}}
