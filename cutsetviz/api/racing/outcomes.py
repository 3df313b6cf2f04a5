"""What `race` and `sweep` return. The fields of a race are the keys of the command's JSON."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import InitVar, dataclass
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from cutsetviz.api.display import cautions, image, paragraphs
from cutsetviz.experiments.curves import Band, error_at
from cutsetviz.experiments.race import Race
from cutsetviz.experiments.sweep import Sweep
from cutsetviz.export.files import Picture
from cutsetviz.figures.charts import Chart
from cutsetviz.figures.race_scene import RaceScene, is_estimated
from cutsetviz.figures.sweep_scene import SweepScene
from cutsetviz.model.names import listing
from cutsetviz.model.project import Project

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


_CHART_WIDTH = 900


class Contest(NamedTuple):
    """A finished experiment. `names` has the caller's names for its racers, by key."""

    project: Project
    experiment: Race | Sweep
    names: Mapping[str, str]

    def charts(self) -> Sequence[Chart]:
        if isinstance(self.experiment, Race):
            return RaceScene(self.experiment, "mse").error_charts()
        scene = SweepScene(self.experiment, "mse")
        timed = scene.equal_time_chart(scene.budgets[-1])
        return scene.size_chart(), scene.speed_chart(), scene.equal_samples_chart(), timed

    def picture(self) -> Picture:
        from cutsetviz.export.pictures import charts  # late, because Matplotlib is slow to load

        if isinstance(self.experiment, Race):
            return charts.race_picture(RaceScene(self.experiment, "mse"), self.charts())
        return charts.sweep_picture(self.experiment, "mse")

    def notes(self) -> list[str]:
        """Why a curve is missing, or is not what it seems."""
        if not isinstance(self.experiment, Race):
            return []
        lanes = self.experiment.entries
        untimed = [
            lane.racer.label for lane in lanes if lane.points and not lane.points[-1].is_timed
        ]
        plain = f"Ranked per sample only, being plain Python: {listing(untimed)}."
        return [*RaceScene(self.experiment, "mse").notes(), *[plain] * bool(untimed)]

    def rows(self) -> Iterator[dict[str, Any]]:
        experiment = self.experiment
        error = "estimated_mse" if is_estimated(experiment.instances) else "mse"

        def cells(band: Band | None) -> dict[str, float]:
            return dict(zip((error, "low", "high"), band or (math.nan,) * 3, strict=True))

        if isinstance(experiment, Race):
            for lane in experiment.entries:
                for point in lane.points:
                    cost = {"samples": point.samples, "seconds": point.seconds}
                    racer = self.names[lane.racer.key]
                    yield {"racer": racer, **cost, **cells(point.errors.get("mse"))}
            return
        for stop in experiment.entries:
            seconds = stop.seconds_per_sample
            yield {
                "racer": stop.racer.key,
                "cutset_size": len(stop.racer.cutset),
                "entries_per_sample": stop.cost,
                "samples_per_second": 1 / seconds if seconds else math.nan,
                **cells(error_at(stop.points, "mse", "seconds", experiment.settings.seconds)),
                "passed_checks": stop.is_checked and not stop.doubt,
            }


@dataclass(frozen=True)
class Outcome:
    """`mse` is by racer. It is None without an exact answer, and for a racer with no estimate."""

    contest: InitVar[Contest]
    mse: dict[str, float | None] | None

    if TYPE_CHECKING:
        _contest: ClassVar[Contest]

    def __post_init__(self, contest: Contest) -> None:
        object.__setattr__(self, "_contest", contest)

    def to_plotly(self) -> "Figure":
        """The page's charts, as a new Plotly figure."""
        from cutsetviz.api.racing.plotly_figure import (
            plotly_figure,
        )  # late, as Plotly is slow to load

        return plotly_figure(self._contest.charts())

    def to_pandas(self) -> "pd.DataFrame":
        """A row for each point of a race's curves, or for each racer of a sweep."""
        import pandas as pd  # late, because it is slow to load

        return pd.DataFrame(self._contest.rows())

    def _html(self, verdicts: Sequence[str], warnings: Sequence[str]) -> str:
        from cutsetviz.export.writers.charts import chart_file

        charts, contest = self._contest.charts(), self._contest
        svg = chart_file(charts, "svg", "slide").data
        notes = (each for each in contest.notes() if each not in warnings)
        picture = image(svg, "; ".join(chart.title for chart in charts), _CHART_WIDTH)
        return picture + paragraphs([*verdicts, *notes]) + cautions(warnings)


@dataclass(frozen=True)
class RaceResult(Outcome):
    """`mse` is after `samples`, the largest count that all the samplers reached.

    `ranking` has the places per "samples" and per "seconds", best first; a tie shares a place.
    """

    samples: int | None
    ranking: dict[str, list[list[str]]]
    verdicts: tuple[str, ...]
    warnings: tuple[str, ...]

    def _repr_html_(self) -> str:
        return self._html(self.verdicts, self.warnings)


@dataclass(frozen=True)
class SweepResult(Outcome):
    """`mse` is at the end of a run's time. `best` is the racer that samples with least error."""

    best: str | None
    verdicts: tuple[str, ...]
    warnings: tuple[str, ...]

    def _repr_html_(self) -> str:
        return self._html(self.verdicts, self.warnings)


def contest_of(outcome: Outcome) -> Contest:
    return outcome._contest
