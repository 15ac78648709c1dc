"""The five methods as plain loops, written from the equations in docs/method.md."""

import math


def survival(rates, a0):
    """Survivors and person-years at each age."""
    alive, lived = [1.0], []
    for age, rate in enumerate(rates[:-1]):
        share = a0 if age == 0 else 0.5
        deaths = alive[-1] * rate / (1 + (1 - share) * rate)
        lived.append(alive[-1] - (1 - share) * deaths)
        alive.append(alive[-1] - deaths)
    return alive, [*lived, alive[-1] / rates[-1]]


def qalys_ahead(rates, a0, hrqol, discount_rate):
    alive, lived = survival(rates, a0)
    staying = math.exp(-rates[100])
    lived = lived[:100] + [lived[100] * (1 - staying) * staying**k for k in range(300)]
    return [
        sum(
            lived[age] * hrqol[min(age, 100)] / (1 + discount_rate) ** (age - start)
            for age in range(start, len(lived))
        )
        / alive[start]
        for start in range(101)
    ]


def attributable(system, method, pL, pH, gap, discount_rate=0.0):
    """Each assumption is a function of the sex's index and the age."""
    total = 0.0
    for sex in (0, 1):
        people, hrqol = system.population.counts[sex], system.hrqol.values[sex]
        now, then = system.life_table, system.baseline_life_table
        pairs = list(enumerate(zip(now.death_rates[sex], then.death_rates[sex], strict=True)))
        if method == "log-hazard":
            rates = [m ** (1 - pL(sex, x)) * m0 ** pL(sex, x) for x, (m, m0) in pairs]
        else:
            rates = [m + pL(sex, x) * (m0 - m) for x, (m, m0) in pairs]
        a0 = now.a0[sex] + pL(sex, 0) * (then.a0[sex] - now.a0[sex])
        lived = survival(now.death_rates[sex], now.a0[sex])[1]
        lived_then = survival(then.death_rates[sex], then.a0[sex])[1]
        lived_without = survival(rates, a0)[1]
        without = [hrqol[x] - pH(sex, x) * gap(sex, x) for x in range(101)]
        ahead = qalys_ahead(rates, a0, without, discount_rate) if "deaths" in method else None
        for x, (m, _) in pairs:
            N, H, g, lost = people[x], hrqol[x], gap(sex, x), 1 - lived_then[x] / lived[x]
            if method == "person-years":
                total += N * H - N * (1 - pL(sex, x) * lost) * without[x]
            elif method == "gains":
                total += pL(sex, x) * N * lost * (H - g / 2) + pH(sex, x) * N * (1 - lost / 2) * g
            elif ahead:
                mid_year = (ahead[x] + ahead[min(x + 1, 100)]) / 2
                total += N * (rates[x] - m) * mid_year + N * pH(sex, x) * g
            else:
                total += N * H - N * lived_without[x] / lived[x] * without[x]
    return total
