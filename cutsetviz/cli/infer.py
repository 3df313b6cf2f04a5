"""`cutsetviz infer`: compute the posterior of every variable."""

import sys
from argparse import Namespace

import cutsetviz
from cutsetviz.cli.arguments import (
    Commands,
    add_problem_arguments,
    add_seed,
    new_command,
)
from cutsetviz.cli.output import report
from cutsetviz.cli.text import inference_lines, progress_bar
from cutsetviz.sampling.methods import METHODS
from cutsetviz.sampling.options import DEFAULT_OPTIONS, DEFAULT_SAMPLES, DEFAULT_W


def add_command(commands: Commands) -> None:
    command = new_command(commands, "infer", "compute the posterior of every variable", _run)
    add_problem_arguments(command)
    add_seed(command)
    add = command.add_argument
    add("--method", default="exact", metavar="M", help=f"{', '.join(METHODS)} (default: exact)")
    add("--w", type=int, metavar="N", help=f"the width to leave (default: {DEFAULT_W})")
    add("--cutset", metavar="A,B", help="use these variables instead of finding a cutset")
    length = command.add_mutually_exclusive_group().add_argument
    length("--samples", type=int, metavar="N", help=f"of all chains (default: {DEFAULT_SAMPLES})")
    length("--seconds", type=float, metavar="S", help="sample for this long instead")
    add("--chains", type=int, metavar="N", help="or batches (default: %(default)s)")
    add("--threads", type=int, default=1, metavar="N", help="changes no estimate (default: 1)")
    add = command.add_argument_group("options of the Markov chains").add_argument
    add("--scan", metavar="S", help="systematic or random (default: %(default)s)")
    add("--estimator", metavar="E", help="mixture or histogram (default: %(default)s)")
    add("--burn-in", type=int, metavar="N", help="samples that each chain discards (default: 0)")
    add("--start", metavar="S", help="ibp or random (default: %(default)s)")
    add("--no-memo", dest="memo", action="store_false", help="recompute every tuple; only slower")
    command.set_defaults(**vars(DEFAULT_OPTIONS))


def _run(options: Namespace) -> int:
    from cutsetviz.cli.problem import cutset_names, read_problem

    file, evidence = read_problem(options)
    with progress_bar(sys.stderr) as progress:
        result = cutsetviz.infer(
            file.network,
            evidence,
            method=options.method,
            w=options.w,
            cutset=cutset_names(file.network, options.cutset),
            samples=options.samples,
            seconds=options.seconds,
            chains=options.chains,
            scan=options.scan,
            estimator=options.estimator,
            burn_in=options.burn_in,
            start=options.start,
            memo=options.memo,
            threads=options.threads,
            seed=options.seed,
            progress=progress,
        )
    lines = inference_lines(result, options.method, evidence)
    return report(options, result, lines, [*file.notices, *result.warnings])
