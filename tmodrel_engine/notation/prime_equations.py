"""What holds modulo a prime, in LaTeX. Everything comes as the engine prints it."""

from collections.abc import Sequence

from .equations import action_latex, module_latex, relation_latex, signed_latex


def reduction_equations(
    prime: str,
    invariants: Sequence[str],
    orders: Sequence[tuple[str, bool]],
    relations: Sequence[Sequence[str]],
    q: int,
) -> list[str]:
    """`orders` has each point's order, and whether that kills it modulo the prime's square."""
    shown = signed_latex(prime, q)
    equations = [rf"E(\mathcal{{O}}/({shown})) \cong {module_latex(invariants, q)}"]
    for i, (order, is_wieferich) in enumerate(orders, 1):
        modulus = f"({shown})^{{2}}" if is_wieferich else shown
        equations.append(_vanishing(action_latex([order], q, [f"P_{{{i}}}"]), modulus))
    joint = [row for row in relations if sum(a != "0" for a in row) > 1]
    return equations + [_vanishing(relation_latex(row, q), shown) for row in joint]


def _vanishing(side: str, modulus: str) -> str:
    return rf"{side} \equiv 0 \pmod{{{modulus}}}"


def finite_value_equation(s: Sequence[int], prime: str, residue: str, q: int) -> str:
    r"""A finite multizeta value.

    >>> print(finite_value_equation([1, 2], "theta^3 + 2*theta + 1", "2*theta", 3))
    \zeta_{\mathcal{A}}(1, 2) \equiv -\theta \pmod{\theta^{3} - \theta + 1}
    """
    value = rf"\zeta_{{\mathcal{{A}}}}({', '.join(map(str, s))})"
    return rf"{value} \equiv {signed_latex(residue, q)} \pmod{{{signed_latex(prime, q)}}}"
