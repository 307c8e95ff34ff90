"""The command line. Each command imports only what it needs, so `analyse` loads neither Qt nor ezdxf."""

import argparse
import gc
import io
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from portique import __version__
from portique.analysis.threads import one_blas_thread
from portique.files.exchange.flags import add_flags
from portique.files.record_command import add_record_flags, run_record
from portique.model.dynamics import MOST_MODES
from portique.model.errors import ModelError

Options = argparse.Namespace
FAILED, REFUSED = 1, 2


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console must not turn a name into a crash
    parser, commands = _parser()
    try:
        if not words or (len(words) == 1 and words[0] not in commands and not words[0].startswith("-")):
            return _window(words[0] if words else None)
        options = parser.parse_args(words)
        run: Callable[[Options], int] = options.run
        # A design makes many objects and few cycles, so the default wastes a tenth of its time.
        gc.set_threshold(50_000)
        return run(options)
    except ModelError as error:
        print(f"portique: {error}", file=sys.stderr)
    except MemoryError:
        print("portique: the model is too large for this machine's memory", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        return 0
    return REFUSED


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog="portique",
        usage="portique [MODEL] | portique COMMAND ...",
        description="Reinforced-concrete structures. With no command, opens the window.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"portique {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", prog="portique")

    def command(name: str, run: Callable[[Options], int], about: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    example = command("example", _example, "list the examples, or write one as a model file")
    example.add_argument("name", nargs="?", metavar="NAME")
    example.add_argument("out", nargs="?", metavar="OUT", type=Path)
    analyse = command("analyse", _analyse, "print reactions, peaks and equilibrium")
    analyse.add_argument("model", metavar="MODEL", type=Path)
    analyse.add_argument("--json", metavar="OUT", type=Path, help="write every result to this file")
    analyse.add_argument("--stations", metavar="K", type=_stations, default=11, help="points on a member (default 11)")
    analyse.add_argument("--modes", metavar="N", type=_modes, help="find this many modes of vibration")
    analyse.add_argument("--buckling", metavar="NAME", help="find the buckling factors of this case or combination")
    traced = "with --json, write the time histories of this node, member or shell; it may be repeated"
    analyse.add_argument("--trace", metavar="NAME", action="append", help=traced)
    add_record_flags(command("record", run_record, "add a time history to a model, from a file of its record"))
    design = command("design", _design, "choose and check the reinforcement, and write its drawings")
    design.add_argument("model", metavar="MODEL", type=Path)
    design.add_argument("--out", metavar="DIR", type=Path, required=True, help="the folder to write to")
    add_flags(command("convert", _convert, "a DXF, a workbook, a table or a SAF file to a model, or a model to one"))
    plot = command("plot", _plot, "draw the model, its loads or a diagram, with no screen")
    plot.add_argument("model", metavar="MODEL", type=Path)
    plot.add_argument("--out", metavar="FILE", type=Path, required=True, help="a .png, .svg, .pdf or .dxf file")
    diagrams = "My (default), Vz, N, T, Mz, Vy, sigma, tau, shape, shells, reactions, soil, settlement, loads or none"
    plot.add_argument("--diagram", default="My", help=diagrams)
    plot.add_argument("--result", metavar="NAME", help="a case, a combination, ultimate (default) or service")
    plot.add_argument("--view", choices=("iso", "plan", "xz", "yz"))
    plot.add_argument("--only", metavar="PLANE", help="a grid line, a level, or a plane such as Z=3.5")
    plot.add_argument("--size", metavar=("WIDTH", "HEIGHT"), nargs=2, type=int, default=(1200, 800), help="in pixels")
    plot.add_argument("--names", action="store_true", help="name the nodes and members")
    plot.add_argument("--units", choices=("SI", "Tonne-force", "US customary"), default="SI")
    verify = command("verify", _verify, "run the reference cases on this installation")
    verify.add_argument("--out", metavar="FILE", type=Path, help="write the verification record, as Markdown")
    return parser, list(commands.choices)


def _stations(text: str) -> int:
    if not (text.isdecimal() and 2 <= int(text) <= 10001):
        raise argparse.ArgumentTypeError(f"give a whole number from 2 to 10001, not '{text}'")
    return int(text)


def _modes(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MOST_MODES):
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to {MOST_MODES}, not '{text}'")
    return int(text)


def _window(path: str | None) -> int:
    if path is not None and not Path(path).exists():
        raise ModelError(f"'{path}' is neither a file nor a command: see portique --help")
    from portique.gui.application import run

    return run(path)


def _example(options: Options) -> int:
    from portique.files.examples import example, example_titles
    from portique.files.model_file import save
    from portique.files.summary import table

    if options.name is None:
        print("\n".join(table(list(example_titles().items()), "<<")))
        return 0
    model = example(options.name)
    if options.out is None:
        raise ModelError(f"Name the file to write: portique example {options.name} {options.name}.portique")
    save(model, options.out)
    print(f"Wrote {options.out}")
    return 0


def _analyse(options: Options) -> int:
    from portique.analysis.static import analyse
    from portique.files.atomic import write_atomically
    from portique.files.model_file import load
    from portique.files.results_file import buckling_entry, modes_entry, serialise_results
    from portique.files.summary import analysis_summary, mode_lines

    model, extra, lines = load(options.model), {}, []
    if options.trace:
        from portique.files.history_out import histories_entry, refuse_untraceable

        if not options.json:
            raise ModelError("--trace writes to the result file: name it with --json")
        refuse_untraceable(model, options.trace)
    one_blas_thread()
    results = analyse(model)
    if options.trace:
        extra["histories"] = histories_entry(results, options.trace)
    if options.modes:
        from portique.analysis.modes import modes_of

        with _progress_bar() as progress:
            modes = modes_of(results.solution.structure, progress, options.modes)
        extra["modes"] = modes_entry(modes) if options.json else {}
        lines += mode_lines(modes)
    if options.buckling is not None:
        from portique.files.stability_text import buckling_lines

        found = results.buckling(options.buckling)
        extra["buckling"] = buckling_entry(found) if options.json else {}
        lines += buckling_lines(found)
    if options.json:
        if options.json.exists() and options.json.samefile(options.model):
            raise ModelError(f"--json names the model itself, {options.model}: choose another file")
        write_atomically(options.json, serialise_results(results, options.stations, extra))
    print(analysis_summary(results, lines))
    return 0


def _convert(options: Options) -> int:
    from portique.files.exchange.convert import convert

    with _progress_bar() as progress:
        lines = convert(options, progress)
    print(*lines, sep="\n")
    return 0


def _plot(options: Options) -> int:
    from portique.files.model_file import load
    from portique.gui.plotting import plot
    from portique.units import SYSTEMS

    chosen = {key: getattr(options, key) for key in ("diagram", "result", "view", "only", "size", "names")}
    for warning in plot(load(options.model), options.out, units=SYSTEMS[options.units], **chosen):
        print(f"Warning: {warning}")
    print(f"Wrote {options.out}")
    return 0


def _verify(options: Options) -> int:
    from portique.files.atomic import write_atomically
    from portique.files.verification import reference_cases, verification_record, verification_summary, verified

    cases, outcomes = reference_cases(), []
    with _progress_bar() as progress:
        for done, case in enumerate(cases):
            progress(case.stem, done / len(cases))
            outcomes.append(verified(case, main))
    print(verification_summary(outcomes))
    if options.out:
        write_atomically(options.out, verification_record(outcomes).encode())
    return 0 if outcomes and all(outcome.passed for outcome in outcomes) else FAILED


@contextmanager
def _progress_bar() -> Iterator[Callable[[str, float], None]]:
    """On a terminal only, and only once the work has taken a second."""
    from tqdm import tqdm

    with tqdm(total=1.0, disable=None, leave=False, delay=1, bar_format="{desc:40.40} {bar}") as bar:

        def progress(stage: str, done: float) -> None:
            bar.set_description_str(stage, refresh=False)
            bar.update(done - bar.n)

        yield progress


def _design(options: Options) -> int:
    from portique.analysis.static import analyse
    from portique.design.reinforce import reinforce
    from portique.files.design_folder import design_summary, write_design
    from portique.files.model_file import load

    one_blas_thread()
    with _progress_bar() as progress:
        design = reinforce(analyse(load(options.model), progress=progress), progress=progress)
        design = replace(design, file_name=options.model.stem)
        written = write_design(design, options.out, progress)
    print(design_summary(design), *(f"Wrote {path}" for path in written), sep="\n")
    return FAILED if design.failed else 0
