"""Routes that describe themselves, and the OpenAPI document that is made from them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from inspect import getdoc
from typing import Any, Final, TypeVar, get_type_hints

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue
from msgspec.json import schema_components
from werkzeug.exceptions import Forbidden

from webapp.api.payloads import ApiFailure, Payload
from webapp.context import current_archive
from webapp.readers.access import limit_writes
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
    body: type[Payload] | None  # what is posted to it, with a token


OPERATIONS: Final[list[Operation]] = []


def operation(
    rule: str, *parameters: Parameter, body: type[Payload] | None = None
) -> Callable[[View], View]:
    """Route requests to a view that returns a payload: by POST if they have a body, else by GET."""

    def register(view: View) -> View:
        def respond(**ids: str) -> Response:
            return json_response(view(**ids))

        if body:
            blueprint.add_url_rule(rule, view.__name__, _for_readers(respond), methods=["POST"])
        else:
            blueprint.add_url_rule(rule, view.__name__, respond)
        OPERATIONS.append(Operation(rule, view, parameters, body))
        return view

    return register


def _for_readers(respond: Callable[..., Response]) -> Callable[..., ResponseReturnValue]:
    def guarded(**ids: str) -> ResponseReturnValue:
        if not current_archive().settings.readers.are_accounts_on:
            raise Forbidden("This library has not turned on readers' accounts.")
        return limit_writes(respond)(**ids)

    return guarded


_VARIABLE: Final = re.compile(r"<(?:path:)?(\w+)>")
_FAILURES: Final = {
    "400": "A parameter is wrong, or the query is past a limit. The message says which.",
    "404": "Nothing has this id.",
    "410": "The library has withdrawn it.",
    "503": "The database or the search engine does not answer. Try again after `Retry-After`.",
}
_REFUSALS: Final = {
    "401": "The token is absent, unknown or revoked.",
    "403": "The account is blocked, or the library has no accounts.",
    "409": "One of those lines has changed since that version. Nothing was saved.",
    "413": "The body is too large.",
    "429": "The account is past its rate. Try again after `Retry-After`.",
}


@blueprint.get("/openapi.json")
def openapi() -> Response:
    return json_response({**_document(), "servers": [{"url": request.root_url.rstrip("/")}]})


@cache
def _document() -> dict[str, Any]:
    payloads = [get_type_hints(operation.view)["return"] for operation in OPERATIONS]
    kinds = [ApiFailure, *payloads, *filter(None, (operation.body for operation in OPERATIONS))]
    references, schemas = schema_components(kinds, ref_template="#/components/schemas/{name}")
    named = dict(zip(kinds, references, strict=True))
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Backnumber",
            "version": version("backnumber"),
            "description": "Search and read a collection of digitised newspapers.",
        },
        "paths": {
            _path(operation): {
                "post" if operation.body else "get": _describe(operation, answer, named)
            }
            for operation, answer in zip(OPERATIONS, payloads, strict=True)
        },
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _path(operation: Operation) -> str:
    return f"{blueprint.url_prefix}" + _VARIABLE.sub(r"{\1}", operation.rule)


def _describe(
    operation: Operation, answer: type, named: Mapping[type, Mapping[str, Any]]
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
    failures, posted = _FAILURES, {}
    if operation.body:
        body = {"required": True, **_response("What to save.", named[operation.body])}
        failures, posted = _FAILURES | _REFUSALS, {"requestBody": body, "security": [{"token": []}]}
    return {
        **posted,
        "operationId": operation.view.__name__,
        "summary": getdoc(operation.view),
        "parameters": in_path + in_query,
        "responses": {
            "200": _response("The answer.", named[answer]),
            **{status: _response(text, named[ApiFailure]) for status, text in failures.items()},
        },
    }


def _response(description: str, schema: Mapping[str, Any]) -> dict[str, Any]:
    return {"description": description, "content": {"application/json": {"schema": schema}}}
