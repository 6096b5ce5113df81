"""The OpenAPI description, made from each route's `Operation`."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import msgspec

from gamehub import __version__
from gamehub.interfaces import JSON, IGame
from gamehub.web.api.shapes import Error
from gamehub.web.routing import Operation

__all__ = ["Operation", "describe"]

_ANYWHERE = (400, 403, 408, 413, 503)
_MEANINGS = {
    400: "The request is malformed.",
    401: "The token is missing, unknown or revoked.",
    403: "The caller is banned, or may not do that.",
    404: "There is no such thing.",
    408: "The request took too long to arrive.",
    409: "That cannot be done as things stand.",
    413: "The body is too large.",
    422: "The game does not allow that move, option or clock.",
    429: "A limit has been reached.",
    503: "The hub cannot do that just now.",
}
_RETRY_AFTER = {
    "description": "The seconds after which to repeat the request.",
    "required": True,
    "schema": {"type": "integer", "minimum": 1},
}


def describe(operations: list[Operation], games: Mapping[str, IGame]) -> JSON:
    schemas = _Schemas(games)
    paths: dict[str, JSON] = {}
    for operation in operations:
        paths.setdefault(operation.path, {})[operation.method.lower()] = schemas.of(operation)
    return {
        "openapi": "3.1.0",
        "info": {"title": "gamehub", "version": __version__},
        "paths": paths,
        "components": {
            "schemas": schemas.components,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


class _Schemas:
    def __init__(self, games: Mapping[str, IGame]) -> None:
        self.components: dict[str, JSON] = {}
        game: Any = Literal.__getitem__(tuple(sorted(games)))
        self._named = {"id": Annotated[int, msgspec.Meta(ge=1)], "game": game}
        self._named["version"] = self._named["id"]

    def of(self, operation: Operation) -> JSON:
        in_path = dict.fromkeys(re.findall(r"\{(\w+)\}", operation.path), str)
        parameters = [
            {
                "name": name,
                "in": place,
                "required" if place == "path" else "allowEmptyValue": True,
                "schema": self._schema(self._named.get(name, kind)),
            }
            for place, kinds in (("path", in_path), ("query", operation.query))
            for name, kind in kinds.items()
        ]
        errors = {*_ANYWHERE, *operation.errors, *((401, 429) if operation.token else ())}
        words = re.findall(r"[a-z]+", operation.path.removeprefix("/api"))
        described = {
            "operationId": "_".join([operation.method.lower(), *words]),
            "summary": operation.summary,
            "parameters": parameters,
            "responses": {
                str(operation.status): {
                    "description": "OK",
                    "content": self._content(operation.returns),
                }
            }
            | {str(status): self._error(status, operation) for status in sorted(errors)},
            "security": [{"token": []}] if operation.token else [],
        }
        if operation.body is not None:
            required = isinstance(operation.body, str) or any(
                each.required for each in msgspec.structs.fields(operation.body)
            )
            content = self._content(operation.body)
            described["requestBody"] = {"required": required, "content": content}
        return described

    def _error(self, status: int, operation: Operation) -> JSON:
        content = self._content(Error)
        if status in operation.errors and operation.returns == "text/plain":
            # A health check says no in the form in which it says yes.
            content |= self._content(operation.returns)
        error = {"description": _MEANINGS[status], "content": content}
        return error | {"headers": {"Retry-After": _RETRY_AFTER}} if status in (429, 503) else error

    def _content(self, forms: Any) -> dict[str, JSON]:
        content: dict[str, JSON] = {}
        for form in forms if isinstance(forms, tuple) else [forms]:
            if isinstance(form, str):
                content[form] = {}
            else:
                content["application/json"] = {"schema": self._schema(form)}
        return content

    def _schema(self, form: Any) -> JSON:
        template = "#/components/schemas/{name}"
        (schema,), components = msgspec.json.schema_components([form], ref_template=template)
        for name, component in components.items():
            if self.components.setdefault(name, component) != component:
                raise ValueError(f"two types in the API are called {name}")
        return schema
