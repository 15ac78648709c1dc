"""Cost-effectiveness analysis: models, the frontier, and the value of information."""

from sysqaly.decision.acceptability import Acceptability, acceptability
from sysqaly.decision.budget import budget_impact
from sysqaly.decision.evppi import evppi
from sysqaly.decision.frontier import compare, incremental_analysis
from sysqaly.decision.markov import Markov, mortality_rate, probability
from sysqaly.decision.strategies import Payoff, Strategies
from sysqaly.decision.tree import Branch, decision_tree

__all__ = [
    "Acceptability",
    "Branch",
    "Markov",
    "Payoff",
    "Strategies",
    "acceptability",
    "budget_impact",
    "compare",
    "decision_tree",
    "evppi",
    "incremental_analysis",
    "mortality_rate",
    "probability",
]
