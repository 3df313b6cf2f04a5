"""The Cutsets page: every stop of the slider, and on a small network every cutset of one's own."""

from itertools import combinations, permutations

from cutsetviz.experiments import results
from cutsetviz.export.views.recorded import Recorded, Request
from cutsetviz.figures.pages.cutsets import build_data, cutsets_data, own_stop
from cutsetviz.model.evidence import unobserved

_MOST_FREE = 9
"""The most unobserved variables whose every subset is recorded."""
_MOST_FRAMES, _MOST_OTHER_FRAMES = 4000, 600
"""For all of the learner's orders together: of the cutset that opens, and of each other stop."""


def record_cutsets(request: Request) -> Recorded:
    """`owns` goes by cutset, and `builds` by "cutset/order"."""
    project, view = request.project, request.view
    network, evidence = project.network, project.evidence
    data, free = cutsets_data(project), unobserved(network, evidence)
    chosen = tuple(sorted(results.chosen_cutset(project)))
    is_building = view.form in ("build", "induced")
    owns = [data["choice"]["own"]] if project.cutset.own or project.cutset.kind == "own" else []
    if len(free) <= _MOST_FREE and (request.shows("forms") or not is_building):
        owns = [each for size in range(len(free) + 1) for each in combinations(free, size)]
    builds: list[tuple[results.Cutset, tuple[int, ...]]] = [(chosen, ())]
    if request.shows("forms"):
        stops = [tuple(stop["cutset"]) for stop in (data["gibbs"], data["loop"], *data["byWidth"])]
        builds += [(cutset, ()) for cutset in (*stops, *owns)]
        builds += [(c, order) for c in stops for order in _orders(free, c, _MOST_OTHER_FRAMES)]
    if request.shows("forms") or (is_building and request.shows("graph")):
        builds += [(chosen, order) for order in _orders(free, chosen, _MOST_FRAMES)]
    data["hasForms"] = request.shows("forms")
    data["owns"] = {_key(each): own_stop(network, evidence, each) for each in owns}
    data["builds"] = {
        f"{_key(cutset)}/{_key(order)}": build_data(network, evidence, cutset, order)
        for cutset, order in request.counted(list(dict.fromkeys([*builds, (chosen, view.order)])))
    }
    notices = [
        f"A cutset of your own needs at most {_MOST_FREE} unobserved variables, so the page "
        "offers the slider and the loop-cutset."
    ] * (len(free) > _MOST_FREE)
    return Recorded(data, "Worked out beforehand.", tuple(notices))


def _orders(free: results.Cutset, cutset: results.Cutset, room: int) -> list[tuple[int, ...]]:
    """Every way to begin an order, up to the length that there is room for."""
    variables = [v for v in free if v not in cutset]
    orders: list[tuple[int, ...]] = []
    count = 1
    for length in range(1, len(variables) + 1):
        count *= len(variables) - length + 1
        if (len(orders) + count) * len(variables) > room:
            break
        orders += permutations(variables, length)
    return orders


def _key(variables: tuple[int, ...]) -> str:
    return ",".join(map(str, variables))
