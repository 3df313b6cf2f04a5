"""The data of the Trade-off page."""

from dataclasses import asdict

from cutsetviz.experiments import results
from cutsetviz.experiments.racers import w_of
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.figures.charts import category_ticks
from cutsetviz.figures.graph_scene import graph_scene
from cutsetviz.figures.notation import Scene
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.model.project import Project

_MOST_TICKS = 6


def trade_off_data(project: Project, sweep: Sweep) -> Scene:
    scene = SweepScene(sweep, project.settings.measure)
    charts = (scene.size_chart(), scene.speed_chart(), scene.equal_samples_chart())
    return {
        "graph": graph_scene(project),
        "choice": {
            "kind": project.cutset.kind,
            "w": results.chosen_w(project),
            "own": project.cutset.own,
        },
        "chosen": results.chosen_key(project),
        "ownCutset": results.own_cutset(project),
        "stops": [
            {
                "key": stop.racer.key,
                "label": stop.racer.label,
                "w": w_of(stop.racer.key),
                "cutset": stop.racer.cutset,
                "description": scene.description(position),
                "warning": scene.warning(position),
                "offersAuto": bool(stop.doubt and stop.doubt.is_cured_by_auto),
            }
            for position, stop in enumerate(sweep.entries)
        ],
        "charts": [asdict(chart) for chart in charts],
        "ticks": list(category_ticks(charts[0].x.categories, _MOST_TICKS).items()),
        "budgets": [
            {
                "seconds": each,
                "chart": asdict(scene.equal_time_chart(each)),
                "conclusion": scene.conclusion(each),
            }
            for each in scene.budgets
        ],
    }
