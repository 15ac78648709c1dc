"""The model of each section that can be swept."""

from collections.abc import Callable

from sysqaly.study.model import Model
from sysqaly.study.sections.decision_model import decision_model
from sysqaly.study.sections.system_model import system_model
from sysqaly.study.sections.valuation_model import valuation_model
from sysqaly.study.study import Study

MODELS: dict[str, Callable[[Study], Model]] = {
    "system": system_model,
    "valuation": valuation_model,
    "decision": decision_model,
}
