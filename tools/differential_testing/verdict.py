"""Settles what the solvers disagree on. A claim is wrong only if exact arithmetic refutes it."""

import math
from fractions import Fraction

from differential_testing.exact import as_stored, exact_optimum
from differential_testing.models import Model
from differential_testing.solvers import Answer, Solver

FEASIBILITY = 1e-6
SPACING = 4e-16  # of doubles, relative to the terms of a row: near 1e12, none may lie within 1e-6
INTEGRALITY = 1e-5
OBJECTIVE = 1e-5  # relative to 1 + its size


def is_worse(objective: float, other: float) -> bool:
    if math.isinf(objective) or math.isinf(other):
        return objective > other
    return objective - other > OBJECTIVE * (1 + abs(other))


def fault_of_point(model: Model, answer: Answer) -> str | None:
    """What is wrong with the answer by itself."""
    point = answer.point
    if point is None:
        return "optimal without a point" if answer.status == "optimal" else None
    for j, (column, value) in enumerate(zip(model.columns, point, strict=True)):
        if not column.lower - FEASIBILITY <= value <= column.upper + FEASIBILITY:
            return f"column {j} is out of bounds"
        if column.integer and abs(value - round(value)) > INTEGRALITY:
            return f"column {j} is fractional"
    for i, row in enumerate(model.rows):
        terms = [a * point[j] for j, a in row.terms.items()]
        if row.lower - FEASIBILITY <= math.fsum(terms) <= row.upper + FEASIBILITY:
            continue
        activity = sum(Fraction(a) * Fraction(point[j]) for j, a in row.terms.items())
        allowed = FEASIBILITY + SPACING * sum(map(abs, terms))
        if not row.lower - allowed <= activity <= row.upper + allowed:
            return f"row {i} is violated"
    if answer.status == "optimal" and answer.objective is not None:
        actual = model.objective(point)
        if is_worse(answer.objective, actual) or is_worse(actual, answer.objective):
            return f"its point has the objective {actual}"
    return None


def disagree(model: Model, answers: list[Answer]) -> bool:
    claims = [answer.objective for answer in answers if answer.objective is not None]
    unproved = [answer.point for answer in answers if answer.objective is None and answer.point]
    return bool(claims) and is_worse(max(claims), min(claims + [model.objective(x) for x in unproved]))


def is_unconfirmed(answers: list[Answer]) -> bool:
    """Whether unboundedness is claimed while some solver stays silent."""
    claims = [answer.objective for answer in answers]
    return -math.inf in claims and None in claims


def refutations(model: Model, answers: dict[str, Answer], solvers: list[Solver]) -> dict[str, str]:
    """By solver, why its claim is false.

    The integer part of every point on offer is completed exactly. A solver whose optimum is better than
    all of those, by using the tolerances, is not at fault. Nor is one that is right about the doubles it was
    given, where the model is so ill-conditioned that they have another optimum than their decimals.
    """
    points = [answer.point for answer in answers.values()]
    relaxed = exact_optimum(model, {})
    if relaxed == -math.inf:
        points += [solver.solve(model.without_objective()).point for solver in solvers]
    choices = {
        tuple((j, float(round(x[j]))) for j, column in enumerate(model.columns) if column.integer)
        for x in points
        if x is not None and all(map(math.isfinite, x))
    }
    best = min((exact_optimum(model, dict(choice)) for choice in choices), default=math.inf)
    # A rational model with a point and an unbounded relaxation is unbounded (Meyer, 1974).
    if best < math.inf and relaxed == -math.inf:
        best = -math.inf
    elif math.isfinite(best):
        rivals = [dict(choice) for choice in choices if exact_optimum(model, dict(choice)) == best]
        stored = min(exact_optimum(model, choice, as_stored) for choice in rivals)
        best = max(best, stored) if math.isfinite(stored) else best
    faults = {}
    for name, answer in answers.items():
        if answer.objective == -math.inf and math.isfinite(relaxed):
            faults[name] = f"unbounded, but the relaxation's optimum is {relaxed}"
        elif answer.objective is not None and is_worse(answer.objective, best):
            faults[name] = f"{answer.status} with {answer.objective}, but {best} is attained exactly"
    return faults


def why_unrefuted(model: Model, answers: dict[str, Answer]) -> str:
    """Where no exact point beats any claim, the best answer must owe its lead to something else."""

    def value(name: str) -> float:
        answer = answers[name]
        if answer.objective is not None:
            return answer.objective
        return model.objective(answer.point) if answer.point else math.inf

    leader = min(answers, key=value)
    if value(leader) == -math.inf:
        return f"{leader} has no exact point to go with its ray"
    if fault_of_point(model, answers[leader]):
        return f"{leader} leads with a point outside the tolerances"
    return f"{leader} leads with a point that needs the tolerances"
