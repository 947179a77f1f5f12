"""K = F_q(theta) and its finite extensions."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any
from weakref import WeakValueDictionary

from ..algebra import FiniteField, InputError, Vector, excerpt, limits, whole
from ..notation import Equations, Names, finite_field_of, step_named, typeset
from ..rings import Polynomial, Twisted, read_finite_field, read_poly
from .divisors import Divisor, principal_divisor
from .element import Element, Field, Step, common_denominator
from .extensions import parsed_extension, read_equation
from .integral_basis import IntegralBasis, integral_basis
from .irreducibility import component_factor, singular_factor
from .places import Place, degrees_at_infinity, places_over
from .primes import read_prime
from .primitive_elements import PrimitiveElement, StepAlgebra
from .reading import read_element
from .sage_fields import SageLink, SageTower, link_from_sage, link_to_sage, matching_generator

Curve = tuple[Element, ...]


class _ReducibleError(Exception):
    """The curve has this factor. Whoever asked for the field words the refusal."""

    def __init__(self, factor: Twisted[Element]) -> None:
        self.factor = factor


class FunctionField(Field):
    """The field F_q(theta), or its extension by a root c of an irreducible polynomial.

    A dictionary of equations gives a tower, in which each may use the generators before it.
    `z` generates F_q: it is a root of `modulus`, by default of the Conway polynomial.
    Equal fields are one object. Call the field to make an element, or take its `zero` or `one`.

    >>> L = FunctionField(3, "c^2 = theta^3 - theta - 1")
    >>> L.genus, L("c^2 + 1")
    (1, theta^3 + 2*theta)
    >>> FunctionField(3, {"a": "a^2 = -theta", "b": "b^2 = a^2 - 1"})("(a + b)^2")
    2*a*b + theta + 2
    """

    base: "FunctionField"
    # In a tower, the field below the last step.
    below: "FunctionField | None" = None

    def __new__(cls, q: int, extension: Any = None, *, modulus: Any = None) -> "FunctionField":
        return read_field(read_finite_field(q, modulus, {}), extension, {})

    @classmethod
    def from_sage(cls, field: Any) -> "FunctionField":
        """A function field of SageMath, with theta for its variable and F_q for its constants.

        `to_sage` takes the elements of the result back to that field.

        >>> FunctionField.from_sage(Frac(GF(9)["T"]))  # doctest: +SKIP
        F_9(theta)
        """
        tower = SageTower(field)
        return field_from_sage(tower.top, tower.constants["t"], None, "τ")

    def set_up(self, fq: FiniteField, curve: Curve) -> None:
        """Build the field. Only `function_field` and `tower_field` call this, once a field."""
        self.fq, self.q, self.curve = fq, fq.q, curve
        self.steps, self.shared = (Step("c", curve),) if curve else (), self
        self.degree = max(len(curve), 1)
        self.base = base = function_field(fq, ()) if curve else self
        # The model is monic and integral in y = scale * c.
        self.scale = scale = common_denominator(base, curve)
        for i, a in enumerate(curve):
            limits.CURVE_DEGREE.check(a.size() + scale.degree() * (self.degree - i - 1))
        lower = [a.over(scale)[0] * scale ** (self.degree - i - 1) for i, a in enumerate(curve)]
        self.reduced_basis = self._irreducible_basis(lower or [fq.zero])
        self.order, self.weights = self.reduced_basis.order, self.reduced_basis.weights
        self.known_places = {}
        self.t = Polynomial(fq, fq.x)
        self._make_constants()
        if self.degree > 1:
            self.primitive = Element(self, self.order.former_basis[1], scale)
        else:
            self.primitive = self.rational(-lower[0], scale) if curve else self.zero
        if curve:
            self.symbols["c"] = self.primitive

    def _make_constants(self) -> None:
        fq = self.fq
        self.zero, self.one = self.rational(fq.zero), self.rational(fq.one)
        self.theta, self.z = self.rational(fq.x), self.rational(fq.ring(fq.z))
        self.symbols = {"theta": self.theta, "z": self.z}
        self.known_texts, self.known_twists = {}, {}

    def name_generators(self, below: "FunctionField", step: Step, c: PrimitiveElement) -> None:
        """Make this new field K(c) the top of a tower."""
        self.below, self.steps = below, (*below.steps, step)
        self.powers_in_monomials = c.rows, c.denominator
        self._make_constants()
        self.symbols |= {name: self(x) for name, x in below.generators.items()}
        self.symbols[step.name] = (
            self.from_generators(self.order.units[below.degree], self.fq.one)
            if len(step.lower) > 1
            else -self(step.lower[0])
        )

    def _irreducible_basis(self, lower: Vector) -> IntegralBasis:
        if self.degree == 1:
            return integral_basis(self.fq, lower)
        factor = singular_factor(self.base, lower)
        if factor is None:
            basis = integral_basis(self.fq, lower)
            factor = component_factor(self.base, lower, basis)
            if factor is None:
                return basis
        scale = self.base.rational(self.scale)
        terms = factor.terms.items()
        raise _ReducibleError(
            Twisted((key, a / scale ** (factor.t_degree - key[1])) for key, a in terms)
        )

    def __reduce__(self) -> tuple[object, ...]:
        if self.below:
            return tower_field, (self.below, self.steps[-1])
        return function_field, (self.fq, self.curve)

    def __call__(self, value: Any) -> Element:
        """The element for text, an integer, an element of a lower field, or a foreign object."""
        return read_element(self, value, {})

    def polynomial(self, value: Any) -> Polynomial:
        """An element of F_q[t], from text or from its coefficients from the constant up.

        >>> FunctionField(3).polynomial([2, 0, 1])
        t^2 + 2
        """
        return Polynomial(self.fq, read_poly(self.fq, value))

    @property
    def c(self) -> Element:
        """The generator of the extension.

        >>> FunctionField(3, "c^2 = theta").c ** 3
        theta*c
        """
        return self("c")

    @property
    def generators(self) -> dict[str, Element]:
        """The generators over F_q(theta), by their names.

        >>> FunctionField(3, {"a": "a^2 = theta", "b": "b^2 = a"}).generators
        {'a': a, 'b': b}
        """
        return {name: self.symbols[name] for name, _ in self.steps}

    @property
    def extension(self) -> str | dict[str, str] | None:
        """The minimal polynomial of c; for a tower, that of each generator; None for K.

        >>> FunctionField(3, "c^2 = theta").extension
        'c^2 + 2*theta'
        """
        equations = {step.name: _equation(step) for step in self.steps}
        return equations if self.below else equations.get("c")

    @property
    def constant_field_degree(self) -> int:
        """The degree over F_q of the exact constant field.

        >>> FunctionField(3, "c^2 = -theta^2").constant_field_degree
        2
        """
        return self.weights.count(0)

    @property
    def genus(self) -> int:
        """The genus over the exact constant field.

        >>> FunctionField(3, "c^2 = theta^5 + 1").genus
        2
        """
        return 1 + (sum(self.weights) - self.degree) // self.constant_field_degree

    def integral_basis(self, *, at_infinity: bool = False) -> list[Element]:
        """A basis of the integral closure of F_q[theta], or of the valuation ring at infinity.

        >>> FunctionField(3, "c^2 = theta^3").integral_basis()
        [1, c/theta]
        """
        fq = self.fq
        return [
            Element(self, unit, fq.one.left_shift(weight * at_infinity))
            for unit, weight in zip(self.order.units, self.weights, strict=True)
        ]

    def infinite_places(self) -> list[Place]:
        """The poles of theta.

        >>> FunctionField(3, "c^2 = theta^2 + 1").infinite_places()
        [(infinity)_1, (infinity)_2]
        """
        return list(places_over(self, None))

    def degree_at_infinity(self, x: Element) -> Fraction:
        return max(degrees_at_infinity(x))

    def places_above(self, prime: Any) -> list[Place]:
        """The zeros of an irreducible polynomial in theta.

        >>> FunctionField(3, "c^2 = theta").places_above("theta - 1")
        [(theta + 2)_1, (theta + 2)_2]
        """
        return list(places_over(self, read_prime(self, prime, {}, limits.INPUT_DEGREE)))

    def primes(self, max_degree: int, min_degree: int = 1) -> Iterator[Element]:
        """The monic irreducible polynomials in theta, by degree and then by their coefficients.

        >>> list(FunctionField(2).primes(3))
        [theta, theta + 1, theta^2 + theta + 1, theta^3 + theta + 1, theta^3 + theta^2 + 1]
        """
        q, least = self.q, max(whole(min_degree, "min_degree"), 1)
        degrees = range(least, whole(max_degree, "max_degree") + 1)
        monic = (self.fq.numbered(n) for d in degrees for n in range(q**d, 2 * q**d))
        return (self.rational(f) for f in monic if f.is_irreducible())

    def divisor(self, element: Any) -> Divisor:
        """The divisor of a nonzero element.

        >>> FunctionField(3).divisor("theta^2")
        2*(theta) - 2*(infinity)
        """
        x = self(element)
        if not x:
            raise InputError("zero has no divisor")
        return principal_divisor(self, [x])

    def to_sage(self) -> Any:
        """The field in SageMath: the user's own, if this one came from there.

        >>> FunctionField(3).to_sage().base_ring()  # doctest: +SKIP
        Finite Field of size 3
        """
        return self.sage_link.tower.top

    @cached_property
    def sage_link(self) -> SageLink:
        return link_to_sage(self)

    def sage_element(self, x: Element) -> Any:
        return self.sage_link.element(*x.in_generators(), [len(lower) for _, lower in self.steps])

    def sage_operator(self, coefficients: Sequence[Element]) -> Any:
        return self.sage_link.operators(list(map(self.sage_element, coefficients)))

    def sage_generator(self, parent: Any) -> str | None:
        return matching_generator(self, parent)

    def __repr__(self) -> str:
        names, equations = ", ".join(self.generators), ", ".join(map(_equation, self.steps))
        return f"F_{self.q}(theta)" + (f"[{names}]/({equations})" if self.steps else "")

    def _repr_latex_(self) -> str:
        names = ", ".join(map(typeset, self.generators))
        equations = ", ".join(typeset(_equation(step)) for step in self.steps)
        quotient = rf"[{names}]/\left({equations}\right)" if self.steps else ""
        return rf"$\mathbb{{F}}_{{{self.q}}}(\theta){quotient}$"


class _FieldFromSage(FunctionField):
    """A copy of a field that knows where in SageMath it came from.

    Many fields of SageMath are the same field here, and each must get its own elements back.
    """

    def copy(self, shared: FunctionField, link: SageLink, origin: tuple[Any, ...]) -> None:
        vars(self).update(vars(shared), sage_link=link)
        self._origin = origin
        if not self.steps:
            self.base = self
        self._make_constants()
        self.primitive = Element(self, shared.primitive.nums, shared.primitive.den)
        self.symbols |= {name: self(x) for name, x in shared.generators.items()}

    def sage_generator(self, parent: Any) -> str | None:
        return self.sage_link.generator_text(parent) or super().sage_generator(parent)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FunctionField) and self.shared is other.shared

    def __hash__(self) -> int:
        return hash(self.shared)

    def __reduce__(self) -> tuple[object, ...]:
        return field_from_sage, self._origin


@lru_cache(maxsize=256)
def field_from_sage(top: Any, ring: Any, theta: Any, frobenius_name: str) -> FunctionField:
    """The field of the Drinfeld modules for `ring` over `top`, on which T acts by theta."""
    fq = finite_field_of(ring.base_ring())
    link = link_from_sage(fq, top, ring, theta, frobenius_name)
    field = object.__new__(_FieldFromSage)
    field.copy(read_field(fq, link.equations, {}), link, (top, ring, theta, frobenius_name))
    return field


def _equation(step: Step) -> str:
    return Twisted.in_t([*step.lower, step.lower[0].field.one]).text(step.name)


def _not_irreducible(step: Step, factor: Twisted[Element]) -> InputError:
    return InputError(
        f"the extension {excerpt(_equation(step), 200)} is not irreducible over "
        f"{step.lower[0].field}: it has the factor {factor.text(step.name)}"
    )


_alive: WeakValueDictionary[tuple[object, ...], FunctionField] = WeakValueDictionary()


@lru_cache(maxsize=256)
def function_field(fq: FiniteField, curve: Curve) -> FunctionField:
    """The one field for a monic polynomial, given without its top coefficient; K for none."""
    field = _alive.get((fq, curve))
    if field is None:
        field = object.__new__(FunctionField)
        try:
            field.set_up(fq, curve)
        except _ReducibleError as error:
            raise _not_irreducible(Step("c", curve), error.factor) from None
        _alive[fq, curve] = field
    return field


@lru_cache(maxsize=256)
def tower_field(below: FunctionField, step: Step) -> FunctionField:
    """The one field that this step leads to."""
    if not below.steps and step.name == "c":
        return function_field(below.fq, step.lower)
    field = _alive.get((below, step))
    if field is None:
        limits.EXTENSION_DEGREE.check(below.degree * len(step.lower))
        algebra = StepAlgebra(below, step.lower)
        if factor := algebra.repeated_factor():
            raise _not_irreducible(step, factor)
        field, c = object.__new__(FunctionField), algebra.primitive_element()
        try:
            field.set_up(below.fq, c.curve)
        except _ReducibleError as error:
            raise _not_irreducible(step, algebra.factor_from(c, error.factor)) from None
        field.name_generators(below, step, c)
        _alive[below, step] = field
    return field


def read_field(fq: FiniteField, extension: Any, names: Names) -> FunctionField:
    field = function_field(fq, ())
    if extension is None:
        return field
    equations = parsed_extension(extension, fq)
    if not isinstance(equations, Equations):
        return function_field(fq, read_equation(field, "c", equations, names))
    for name, equation in equations.steps:
        with step_named(name):
            if name in names:
                raise InputError("the name already has a meaning, as a variable or an axis")
            field = tower_field(field, Step(name, read_equation(field, name, equation, names)))
    return field


def check_field(field: object) -> FunctionField:
    """A field, or an integer q, which stands for F_q(theta)."""
    if isinstance(field, FunctionField):
        return field
    try:
        q = whole(field, "q")
    except InputError:
        raise InputError(
            f"the field must be of type FunctionField, or an integer q, not {excerpt(field)}"
        ) from None
    return FunctionField(q)
