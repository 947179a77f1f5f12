"""Special values: multizeta values, Carlitz multiple polylogarithms and powers of the period."""

from .coordinates import VALUE_METHODS, check_over, cleared, has_second_method, products_in
from .definitions import (
    DOMAINS,
    Value,
    check_place,
    constants_of,
    divergence,
    domain,
    excesses,
    read_arguments,
)
from .equations import (
    equation_latex,
    root_latex,
    written_equation_latex,
)
from .eulerian import (
    Polylog,
    decide,
    decide_multizeta,
    eulerian_subspace,
    first_entry_conditions,
    multizeta,
    not_torsion,
    polylog,
    polylog_module,
    screened_towers,
)
from .expressions import (
    Written,
    parse_statement,
    parse_values,
    read_identity,
    substituted_text,
    value_latex,
)
from .finite import finite_multizeta, finite_polylog, finite_zeta
from .identities import (
    IdentityCheck,
    check_identity,
    choice_lines,
    products_of,
    verdict_equations,
    verdict_line,
    verdict_lines,
)
from .reading import read_values, written_name
from .series import multizeta_series, period_series, polylog_series, read_at
from .span import ValueSpan, value_span
from .v_adic import Evidence, check_by_digits, completeness_lines, dimension_equations
from .whole_weights import check_whole_weight

__all__ = [
    "DOMAINS",
    "VALUE_METHODS",
    "Evidence",
    "IdentityCheck",
    "Polylog",
    "Value",
    "ValueSpan",
    "Written",
    "check_by_digits",
    "check_identity",
    "check_over",
    "check_place",
    "check_whole_weight",
    "choice_lines",
    "cleared",
    "completeness_lines",
    "constants_of",
    "decide",
    "decide_multizeta",
    "dimension_equations",
    "divergence",
    "domain",
    "equation_latex",
    "eulerian_subspace",
    "excesses",
    "finite_multizeta",
    "finite_polylog",
    "finite_zeta",
    "first_entry_conditions",
    "has_second_method",
    "multizeta",
    "multizeta_series",
    "not_torsion",
    "parse_statement",
    "parse_values",
    "period_series",
    "polylog",
    "polylog_module",
    "polylog_series",
    "products_in",
    "products_of",
    "read_arguments",
    "read_at",
    "read_identity",
    "read_values",
    "root_latex",
    "screened_towers",
    "substituted_text",
    "value_latex",
    "value_span",
    "verdict_equations",
    "verdict_line",
    "verdict_lines",
    "written_equation_latex",
    "written_name",
]
