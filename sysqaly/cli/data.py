"""The commands for the datasets."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from sysqaly.cli.common import JsonOption, print_frame, print_json, print_table, say

if TYPE_CHECKING:
    from sysqaly.datasets import Dataset

app = typer.Typer(help="The datasets and their sources.", no_args_is_help=True)
IdArgument = Annotated[str, typer.Argument(metavar="ID", help="An id from `sysqaly data list`.")]
_ROWS_SHOWN = 60


def _record(dataset: "Dataset") -> dict[str, Any]:
    source = {name: getattr(dataset, name) for name in ("citation", "url", "licence", "copy")}
    about = {name: getattr(dataset, name) for name in ("id", "kind", "title", "area", "notes")}
    return about | {"source": source}


@app.command("list")
def list_datasets(as_json: JsonOption = False) -> None:
    """List the datasets."""
    from sysqaly.datasets import catalogue

    datasets = catalogue().values()
    if as_json:
        print_json({"datasets": [_record(dataset) for dataset in datasets]})
    else:
        print_table(["Id", "Kind", "Title"], [[d.id, d.kind, d.title] for d in datasets], "lll")


@app.command()
def show(id_: IdArgument, as_json: JsonOption = False) -> None:
    """Show a dataset's source and figures."""
    from sysqaly import datasets

    dataset = datasets.dataset(id_)
    frame = dataset.to_frame()
    if as_json:
        print_json(_record(dataset) | {"rows": frame})
        return
    say(dataset.title, "bold")
    about = {"Source": dataset.source, "Address": dataset.url, "Licence": dataset.licence}
    for name, value in [*about.items(), *(("Note", note) for note in dataset.notes)]:
        if value:
            say(f"{name}: {value}")
    say()
    print_frame(frame.head(_ROWS_SHOWN))
    if len(frame) > _ROWS_SHOWN:
        say(f"  ... and {len(frame) - _ROWS_SHOWN:,} more rows; --json gives them all.")
