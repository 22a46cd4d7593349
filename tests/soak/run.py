"""Usage: run.py SEED COUNT [KIND...]. Runs COUNT random cases of each kind, and lists the faults."""

import collections
import importlib
import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end-to-end"))
from harness import Sandbox  # noqa: E402

# The share of COUNT that each kind runs.
KINDS = {"functions": 1, "fits": 0.25, "smoothing": 0.02}
NOTABLE = "repaired", "approximations that swing", "over a second"
BATCH = 100
PATIENCE = 30


def run_case(sandbox, kind, seed):
    wire = sandbox.wire()
    wire.socket.settimeout(PATIENCE)
    words, case = kind.random_words_and_case(seed)
    try:
        return words, *kind.judge(wire, *case)
    except (OSError, TypeError) as silence:
        return words, {"no answer": repr(silence)}, {}
    finally:
        wire.socket.close()


def run_batch(job):
    kind, seeds = job
    with tempfile.TemporaryDirectory(prefix="sp") as directory:
        sandbox = Sandbox(directory)
        try:
            return [run_case(sandbox, importlib.import_module(kind), seed) for seed in seeds]
        finally:
            sandbox.close()


def run_kind(pool, kind, seed, count):
    seeds = [f"{seed}/{index}" for index in range(count)]
    counts, results = collections.Counter(), []
    for batch in pool.imap(run_batch, [(kind, seeds[at:at + BATCH]) for at in range(0, count, BATCH)]):
        results += batch
        for words, faults, facts in batch:
            counts.update(name for name, holds in facts.items() if holds is True)
            counts["faulty"] += bool(faults)
            shown = {**faults, **{name: True for name in NOTABLE if facts.get(name)}}
            if shown:
                print("FAULT" if faults else "note ", words, shown, flush=True)
    print(f"{kind}, seed {seed}: {count} cases;", ", ".join(f"{n} {name}" for name, n in sorted(counts.items())))
    overall = getattr(importlib.import_module(kind), "judge_all", lambda results: True)
    return overall(results) and counts["faulty"] == 0


def main():
    seed, count, *kinds = sys.argv[1:]
    with multiprocessing.Pool(os.cpu_count()) as pool:
        passed = [run_kind(pool, kind, seed, round(int(count) * KINDS[kind])) for kind in kinds or KINDS]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
