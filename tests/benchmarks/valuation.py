"""python -m tests.benchmarks.valuation"""

import math
import warnings

import numpy as np
from scipy.integrate import quad

import sysqaly
from sysqaly.valuation import ADULT_AGES
from sysqaly.valuation.lifetime import Lifetime
from tests.benchmarks.harness import seconds, show


def main():
    table, rate = sysqaly.load_study("japan-vsl").life_table(), 0.01
    knots = np.arange(131.0)
    logs = np.log(Lifetime(table).survival(knots))

    def v(t):
        return 10 + 5 * np.sin(t / 15)

    def S(t):
        return math.exp(np.interp(t, knots, logs))

    def by_quad(a):
        def integral(share):
            return quad(lambda t: math.exp(-rate * (t - a)) * v(t) * share(t), a, 130, epsrel=1e-4)

        lev = integral(lambda t: S(max(t - 1, a)) - S(t))[0]
        return integral(S)[0] / S(a), lev / S(a)

    def ours():
        lifetime = Lifetime(table)
        return lifetime.present_values(v(lifetime.ages), np.array([rate]))

    def theirs():
        return np.array([by_quad(age) for age in ADULT_AGES]).T

    warnings.simplefilter("ignore")
    apart = np.abs(np.array(ours()) / theirs() - 1).max()
    ratio = seconds(theirs) / seconds(ours, 20)
    show("VSL and LEV at 81 ages, against quad", f"{ratio:,.0f} x, within {apart:.0e}", "100 x")


if __name__ == "__main__":
    main()
