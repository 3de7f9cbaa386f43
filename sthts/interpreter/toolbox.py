"""The random numbers and distances of MATLAB's toolboxes, for a plain Octave.

The distributions differ only by a formula, so their files are made here. The other functions are in
`m/toolbox/`. All draw from Octave's own generators, which the trial has seeded.
"""

from typing import NamedTuple


class Distribution(NamedTuple):
    parameters: str
    domain: str  # outside it the result is NaN, as in MATLAB
    draw: str  # the parameters have been expanded to `shape`


DISTRIBUTIONS = {
    "betarnd": Distribution("a, b", "a > 0 & b > 0", "1 ./ (1 + randg(b) ./ randg(a))"),
    "binornd": Distribution(
        "n, p", "n >= 0 & p >= 0 & p <= 1", "arrayfun(@(n, p) sum(rand(1, n) < p), n, p)"
    ),
    "chi2rnd": Distribution("nu", "nu > 0", "2 * randg(nu / 2)"),
    "exprnd": Distribution("mu", "mu >= 0", "mu .* rande(shape)"),
    "gamrnd": Distribution("a, b", "a > 0 & b >= 0", "b .* randg(a)"),
    "lognrnd": Distribution("mu, sigma", "sigma >= 0", "exp(mu + sigma .* randn(shape))"),
    "normrnd": Distribution("mu, sigma", "sigma >= 0", "mu + sigma .* randn(shape)"),
    "poissrnd": Distribution("lambda", "lambda >= 0", "randp(lambda)"),
    "raylrnd": Distribution("b", "b >= 0", "b .* sqrt(2 * rande(shape))"),
    "trnd": Distribution("nu", "nu > 0", "randn(shape) ./ sqrt(2 * randg(nu / 2) ./ nu)"),
    "unidrnd": Distribution("n", "n >= 1 & n == round(n)", "ceil(n .* rand(shape))"),
    "unifrnd": Distribution("a, b", "a <= b", "a + (b - a) .* rand(shape)"),
    "wblrnd": Distribution("a, b", "a >= 0 & b > 0", "a .* rande(shape) .^ (1 ./ b)"),
}

_FILE = """function r = {name}({parameters}, varargin)
[shape, {parameters}] = sthts_expanded('{name}', varargin, {parameters});
r = {draw};
r(~({domain})) = NaN;
end
"""


def distribution_files() -> dict[str, bytes]:
    return {
        f"toolbox/{name}.m": _FILE.format(name=name, **distribution._asdict()).encode()
        for name, distribution in DISTRIBUTIONS.items()
    }
