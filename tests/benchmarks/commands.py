"""Whole commands, beside the imports that they cannot avoid."""

import tempfile

from tests.benchmarks.harness import command, process, show


def main():
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments, repeats=3):
            return command("run", *arguments, "--out", folder, repeats=repeats)

        def compare(what, ours, baseline, target):
            show(what, f"{ours[0] / baseline[0]:.1f}x ({ours[0]:.1f} s, {ours[1]:.0f} MB)", target)

        uk = run("uk-2022", "--no-report")
        imports = process("-c", "import pandas, scipy.interpolate")
        compare("uk-2022 --no-report / import pandas, scipy.interpolate", uk, imports, "<= 3x")
        compare(
            "uk-2022 / import seaborn", run("uk-2022"), process("-c", "import seaborn"), "<= 8x"
        )
        compare(
            "world-2020 --no-report / uk-2022 --no-report",
            run("world-2020", "--no-report"),
            uk,
            "<= 5x",
        )
        large = ["world-2020", "--no-report", "--set", "draws=100000", "--set", "sample_norms=true"]
        one, two = (run(*large, "--jobs", jobs, repeats=1) for jobs in (1, 2))
        compare("187 countries x 100,000 draws of the norms: 1 job / 2 jobs", one, two, ">= 1.5x")


if __name__ == "__main__":
    main()
