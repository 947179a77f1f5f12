"""One checker, run over named and random curves."""

import random

import pytest

import randoms
from references import reference
from tmodrel_engine import Divisor, FunctionField, InputError
from tmodrel_engine.fields.element import canonical_basis

CURVES = sorted(
    {(c["q"], c.get("extension", "")) for name in ("relations", "polylog") for c in reference(name)}
)


def check_field(L, rng):
    primes = [
        "theta",
        "theta + 1",
        {2: "theta^2 + theta + 1", 3: "theta^2 + 1"}.get(L.q, "theta + z"),
    ]
    fibres = [L.infinite_places(), *map(L.places_above, primes)]
    for fibre in fibres:
        assert sum(v.ramification_index * v.residue_degree for v in fibre) == L.degree

    x, y = randoms.nonzero(rng, L), randoms.nonzero(rng, L)
    assert (of_x := L.divisor(x)).degree == 0
    assert L.divisor(x / y) == of_x - L.divisor(y)
    assert x.twist() == x**L.q

    places, constants, genus = (
        [v for fibre in fibres for v in fibre],
        L.constant_field_degree,
        L.genus,
    )
    assert Divisor(L).riemann_roch_space().dimension == constants
    for _ in range(2):
        D = Divisor(L, {v: rng.randint(-2, 3) for v in rng.sample(places, 3)})
        for _ in range(2):
            space = D.riemann_roch_space()
            expected = D.degree + constants * (1 - genus)
            if D.degree > constants * (2 * genus - 2):
                assert space.dimension == expected
            else:
                # Riemann's inequality, and Clifford's.
                assert expected <= space.dimension <= max(D.degree / 2 + constants, 0)
            assert len(canonical_basis(L, [[b] for b in space.basis])) == space.dimension
            for of_b in map(L.divisor, space.basis):
                assert of_b.poles() <= D.zeros() and Divisor(L) <= of_b + D
            assert (D + of_x).riemann_roch_space().dimension == space.dimension
            while D.degree <= constants * (2 * genus - 2):
                D += Divisor(L, {rng.choice(places): 1})


@pytest.mark.parametrize(("q", "extension"), CURVES)
def test_reference_curves(q, extension):
    check_field(FunctionField(q, extension or None), random.Random(1))


@pytest.mark.parametrize("seed", range(60))
def test_random_curves(seed):
    rng = random.Random(seed)
    check_field(randoms.curve(rng, [2, 3, 4, 5, 9][seed % 5]), rng)


@pytest.mark.parametrize(
    ("q", "extension", "genus", "constants"),
    [
        (5, "c^2 - theta^3 - theta - 1", 1, 1),
        (3, "c^2 - theta^5 - 1", 2, 1),
        (5, "c^2 - theta^2*(theta + 1)", 0, 1),
        # Artin-Schreier: the genus is (p - 1)(m - 1)/2 for one pole of order m prime to p.
        (3, "c^3 - c - theta^4", 3, 1),
        (2, "c^2 + c + 1/theta^7", 3, 1),
        (2, "c^2 + c + theta^6", 1, 1),
        # The Klein quartic, and the Hermitian curve of genus q(q - 1)/2.
        (2, "theta^3*c + c^3 + theta", 3, 1),
        (9, "c^3 + c - theta^4", 3, 1),
        (2, "c^3 + c + 1", 0, 3),
        (3, "c^2 + theta^2", 0, 2),
        # Inseparable: the first is F_2(theta^(1/2)); the second is an elliptic curve over F_2(c).
        (2, "c^2 + theta^5 + theta^2", 0, 1),
        (2, "c^4 + c^2 + theta^3", 1, 1),
        (7, "c - theta^2", 0, 1),
    ],
)
def test_known_genus_and_constant_field(q, extension, genus, constants):
    L = FunctionField(q, extension)
    assert (L.genus, L.constant_field_degree) == (genus, constants)
    assert L(extension) == 0


def test_splitting_follows_the_quadratic_character():
    L = FunctionField(5, "c^2 - theta")
    shapes = [
        [(v.ramification_index, v.degree) for v in L.places_above(f"theta - {a}")] for a in range(5)
    ]
    split, inert = [(1, 1), (1, 1)], [(1, 2)]
    assert shapes == [[(2, 1)], split, inert, inert, split]


def test_coordinates_in_a_riemann_roch_space():
    L = FunctionField(3, "c^2 - theta^3 + theta + 1")
    space = (3 * L.divisor("theta").poles()).riemann_roch_space()
    x = L("theta^3 + 2*theta*c + 1")
    assert sum(a * b for a, b in zip(space.coordinates(x), space.basis, strict=True)) == x
    assert "theta^2*c" not in space
    assert "1/theta" not in space


@pytest.mark.parametrize("seed", range(40))
def test_a_reducible_polynomial_is_refused_with_a_factor(seed):
    rng = random.Random(seed)
    q = [2, 3, 4][seed % 3]
    first = randoms.curve(rng, q).extension
    second = rng.choice(
        [first, f"c - ({randoms.element(rng, FunctionField(q))})", randoms.curve(rng, q).extension]
    )
    with pytest.raises(InputError, match="not irreducible") as refusal:
        FunctionField(q, f"({first})*({second})")
    factor = str(refusal.value).rpartition("the factor ")[2]
    assert FunctionField(q, factor) in (FunctionField(q, first), FunctionField(q, second))


def test_a_field_is_set_up_once():
    assert FunctionField(3, "c^2 = -theta") is FunctionField(3, "2*c^2 + 2*theta")


@pytest.mark.parametrize("q", [2, 4, 7, 8, 9, 27, 49, 101])
def test_z_is_a_root_of_the_conway_polynomial(q):
    import galois

    fq = FunctionField(q).fq
    # Left to itself, galois would compile its arithmetic for each characteristic.
    galois.GF(fq.p, compile="python-calculate")
    assert list(fq.modulus) == galois.conway_poly(fq.p, fq.degree).coeffs.tolist()[::-1]
