"""The benchmark's jobs in vectorised NumPy. Prints medians and results as JSON."""
import json
import statistics
import time

import numpy as np
from scipy import integrate, optimize, stats

DRAWS = 100_000
RHOS, STRENGTHS = (0, 0.5, 0.99), (0, 1, 4, 40)
ONE, FOUR, FIVE = stats.chi2.isf(0.05, [1, 4, 5])


def timed(job, runs):
    result = job()
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        job()
        seconds.append(time.perf_counter() - start)
    return {"seconds": statistics.median(seconds), "result": result}


def wishart(rng, dof):
    a, b, c = rng.chisquare(dof, DRAWS), rng.standard_normal(DRAWS), rng.chisquare(dof - 1, DRAWS)
    return a, np.sqrt(a) * b, b * b + c


def moreira_rates(uu, ux, xx, w11, w12, w22, n, k):
    """AR, LM1, LM2 and LMW from the explained cross-products of (u, x) and the estimated covariance."""
    slope, variance = w12 / w11, (uu + (n - k) * w11) / n
    cross = ux - slope * uu
    score = cross * cross / (xx - slope * (ux + cross))
    rejections = (uu > FOUR * w11, score > ONE * w11, score > ONE * variance, ux * ux > ONE * variance * xx)
    return [np.count_nonzero(rejected) / len(uu) for rejected in rejections]


def table_two(n=80, k=4):
    """From sufficient statistics, with draws shared across strengths."""
    rng, rates = np.random.default_rng(1), []
    for rho in RHOS:
        rest = np.sqrt(1 - rho**2)

        def mix(a, b, c):
            return a, rho * a + rest * b, rho**2 * a + 2 * rho * rest * b + rest**2 * c

        u, e = rng.standard_normal((2, DRAWS))
        v = rho * u + rest * e
        uu, uv, vv = mix(*wishart(rng, k - 1))
        omega = [entry / (n - k) for entry in mix(*wishart(rng, n - k))]
        uu = uu + u * u
        for strength in STRENGTHS:
            x = v + np.sqrt(strength)
            rates += moreira_rates(uu, uv + u * x, vv + x * x, *omega, n, k)
    return rates


def table_two_from_samples(n=80, k=4, batch=5000):
    """As the paper describes it: whole samples, drawn afresh for each cell."""
    rng, rates = np.random.default_rng(1), []
    basis = np.linalg.qr(rng.standard_normal((n, k)))[0]
    for rho in RHOS:
        for strength in STRENGTHS:
            parts = []
            for _ in range(DRAWS // batch):
                u, e = rng.standard_normal((2, batch, n))
                x = rho * u + np.sqrt(1 - rho**2) * e + np.sqrt(strength) * basis[:, 0]
                pu, px = u @ basis, x @ basis
                explained = [np.einsum("ij,ij->i", a, b) for a, b in ((pu, pu), (pu, px), (px, px))]
                total = [np.einsum("ij,ij->i", a, b) for a, b in ((u, u), (u, x), (x, x))]
                parts.append(moreira_rates(*explained, *[(t - p) / (n - k) for t, p in zip(total, explained)], n, k))
            rates += list(np.mean(parts, axis=0))
    return rates


def clr_critical(qt, k=5):
    def tail(lr):
        inner = lambda z: stats.chi2.sf((qt + lr) / (1 + qt * z * z / lr), k) * (1 - z * z) ** ((k - 3) / 2)
        return integrate.fixed_quad(inner, 0, 1, n=60)[0] / integrate.fixed_quad(lambda z: (1 - z * z) ** ((k - 3) / 2), 0, 1, n=60)[0]

    return optimize.brentq(lambda lr: tail(lr) - 0.05, 3, 12)


# Built once and not timed, as the library's table is.
GRID = np.linspace(0, 20, 81) ** 2
CRITICAL = np.array([clr_critical(qt) for qt in GRID])


def power_curve(k=5, rho=0.5, strength=10):
    rng, rates = np.random.default_rng(1), []
    s0, t0 = rng.standard_normal((2, DRAWS))
    ss, st, tt = wishart(rng, k - 1)
    for beta in np.linspace(-2, 2, 25):
        s, t = s0 + beta * np.sqrt(strength), t0 + (1 - rho * beta) * np.sqrt(strength / (1 - rho**2))
        qs, square, qt = s * s + ss, (s * t + st) ** 2, t * t + tt
        critical = np.interp(qt, GRID, CRITICAL)
        rates += [np.count_nonzero(r) / DRAWS for r in (qs > FIVE, square > ONE * qt, square > critical * (critical + qt - qs))]
    return rates


print(json.dumps({
    "version": np.__version__,
    "tableTwo": timed(table_two, 9),
    "tableTwoFromSamples": timed(table_two_from_samples, 3),
    "powerCurve": timed(power_curve, 9),
}))
