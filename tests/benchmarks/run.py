"""Print each benchmark beside its baseline; the arguments select cases by name.

Every case runs in a new process, so that its caches are cold and its peak memory its own.
"""

import platform
import resource
import subprocess
import sys

import cases
import class_cases
import statistic_cases

CASES = cases.CASES + class_cases.CASES + statistic_cases.CASES


def run(index):
    _, function, arguments = CASES[index]
    for work, seconds, baseline, baseline_seconds, target in function(*arguments):
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        megabytes = peak >> (20 if sys.platform == "darwin" else 10)
        line = f"{work:46}{seconds:10.4g}{megabytes:6}  "
        if baseline:
            line += f"{baseline:30}{baseline_seconds:10.4g}{baseline_seconds / seconds:9.1f}"
        if target:
            description, met = target
            verdict = "met" if met(seconds, baseline_seconds, megabytes) else "MISSED"
            line = f"{line:113}  {description}: {verdict}"
        print(line.rstrip(), flush=True)


def main(wanted):
    print(f"Python {platform.python_version()} on {platform.machine()}")
    print(
        f"{'work':46}{'seconds':>10}{'MB':>6}  {'baseline':30}{'seconds':>10}{'ratio':>9}  target"
    )
    for index, (name, _, _) in enumerate(CASES):
        if not wanted or name in wanted:
            sys.stdout.flush()
            subprocess.run([sys.executable, __file__, "--case", str(index)], check=True)


if __name__ == "__main__":
    run(int(sys.argv[2])) if sys.argv[1:2] == ["--case"] else main(sys.argv[1:])
