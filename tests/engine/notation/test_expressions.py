import random

import pytest

import randoms
from tmodrel_engine import FunctionField, InputError, LimitError, TModule

K = FunctionField(5)
theta = K.theta


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("θ", theta),
        (r"\theta", theta),
        ("ϑ + 𝜃", 2 * theta),
        ("theta**2", theta**2),
        ("theta^{12}", theta**12),
        ("θ¹²", theta**12),
        ("θ⁻¹ + 1", 1 / theta + 1),
        ("2θ²θ", 2 * theta**3),
        (r"\frac{1}{\theta}", 1 / theta),
        (r"$\frac{\theta+1}{2}\theta$", (theta + 1) * theta / 2),
        (r"\left(\theta + 1\right) \cdot 3", 3 * theta + 3),
        ("2theta", 2 * theta),
        ("2 theta^2", 2 * theta**2),
        ("(theta+1)(theta+2)", theta**2 + 3 * theta + 2),
        ("theta − 1", theta + 4),
        ("theta\u00a0+\u202f1", theta + 1),
        ("theta^-2", 1 / theta**2),
        ("theta^(-2)*3", 3 / theta**2),
        ("-theta^2", 4 * theta**2),
        ("theta^2^3", theta**8),
        ("1/theta*2", 2 / theta),
        ("1/theta/theta", 1 / theta**2),
        ("theta^q - theta", theta**5 - theta),
        ("theta^(q(q-1)/2)", theta**10),
        ("z", 2),
        ("2^(10^100)", 1),
        (-7, 3),
    ],
)
def test_ordinary_forms(text, expected):
    assert K(text) == expected


def test_tau_does_not_commute():
    assert TModule(K, "theta + τθ") == TModule.drinfeld(K, [theta**5])
    assert TModule(K, r"\theta + (\theta\tau)^2") == TModule.drinfeld(K, [0, theta**6])
    assert TModule(K, "theta + tau/2") == TModule.drinfeld(K, [3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/(5*theta)", r"division by zero \(at character 2"),
        ("0^-1", "division by zero"),
        ("1/2theta", "ambiguous"),
        ("1/theta(theta + 1)", "ambiguous"),
        ("T + 1", "`variables`"),
        ("t", "`variables`"),
        ("thta", "did you mean 'theta'"),
        ("theta2", "unknown name"),
        ("theta 2", "expected an operator"),
        ("theta^2q", "only in exponents"),
        ("theta^(1/2)", "must be an integer"),
        ("theta^theta", "must be an integer"),
        ("1.5", "decimals"),
        ("(theta", r"expected '\)'"),
        ("", "empty"),
        ("c", "there is none"),
        ("tau", "only in phi"),
        ("\theta", "backslash"),
        ("theta₂", "unexpected"),
        ("__import__('os')", "unexpected"),
        (True, "expected an expression"),
        (0.5, "expected an expression"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_named(text, message):
    with pytest.raises(InputError, match=message):
        K(text)


def test_dividing_tau_is_ambiguous():
    with pytest.raises(InputError, match="ambiguous"):
        TModule(K, "theta + tau/theta")


@pytest.mark.parametrize(
    ("attempt", "limit"),
    [
        (lambda: K("theta^9^9^9"), "digits"),
        (lambda: K("theta^(10^12)"), "degree in theta"),
        (lambda: K("(" * 5000 + "1" + ")" * 5000), "nesting"),
        (lambda: K("-" * 5000 + "1"), "nesting"),
        (lambda: K("1" * 5000), "digits"),
        (lambda: K("1+" * 600_000 + "1"), "length"),
        (lambda: TModule(K, "theta + tau^(10^9)"), "degree in tau"),
        (lambda: TModule(K, "theta + tau^40*theta"), "degree in theta"),
        (lambda: TModule.carlitz(K).phi("t", 1)[0].twist(40), "twist"),
        (lambda: TModule(K, "theta + theta^100*tau + tau^30").phi("t", "theta"), "twist"),
        (lambda: TModule.tensor_power(K, 10**9), "dimension"),
        (lambda: TModule(FunctionField(2), "theta + theta^-50000*tau").torsion(), "basis"),
        (lambda: K.divisor("theta^100000").poles().riemann_roch_space().basis, "basis"),
        (lambda: FunctionField(2**64), "q would be"),
        (lambda: FunctionField(2, "c^1000 + theta"), "degree of the extension"),
        (lambda: FunctionField(2, "c^2 + c + theta^100000"), "monic model"),
        (lambda: FunctionField(3, "c^2 + theta")("c^(10^12)"), "degree in theta"),
        (lambda: FunctionField(3, "c^2 + theta")("c").twist(40), "twist"),
    ],
)
def test_limits_are_named(attempt, limit):
    with pytest.raises(LimitError, match=limit):
        attempt()


@pytest.mark.parametrize("seed", range(33))
def test_what_is_printed_reads_back(seed):
    rng = random.Random(seed)
    field = FunctionField(*[(2, None), (9, None), (8, None), (7, None), *randoms.CURVES][seed % 11])
    x, a = (
        randoms.element(rng, field, 3) / randoms.nonzero(rng, field),
        randoms.operator_in_t(rng, field, 5),
    )
    assert field(str(x)) == field(x.latex()) == field(x.to_sympy()) == x
    assert field.polynomial(str(a)) == field.polynomial(a.latex()) == a
    E = randoms.module(rng, field, 2, 2)
    for write in (str, lambda f: f.latex()):
        assert TModule(field, [[write(f) for f in row] for row in E.phi_t]) == E
    assert TModule(field, E.to_sympy()) == E
    assert FunctionField(field.q, field.extension) is field
