"""The exact walk of the escape method, compiled, for many points of one module."""

from .relations import many_relations

__all__ = ["many_relations"]
