"""Nothing that was acknowledged is lost, and damage is reported."""

import os
import random
import re
import resource
import shutil
import struct
import subprocess
import time

import msgpack
import pytest
from daemons import cloud, height_of, line, refusal, server
from harness import BIN, SANITIZED, Wire, wait_until


def test_a_hundred_kills_in_the_middle_of_work_lose_no_acknowledged_plot(sp):
    chance, acknowledged, cut_short = random.Random(1), {}, 0
    padding = [[], [], [], cloud(500)["objects"]]
    for kill in range(1000):
        with server(sp) as process:
            wire = Wire(sp.socket)
            heights, requests = range(1000 * kill, 1000 * kill + 60), b""
            for height in heights:
                structure = line(height, **({"name": f"n{height}"} if height % 2 else {}))
                structure["objects"] += chance.choice(padding)
                requests += msgpack.packb([0, height, "fit", [structure]])
            wire.socket.sendall(requests)
            replies = [wire.receive() for _ in range(chance.randint(1, 4))]
            time.sleep(chance.uniform(0, 0.0005))
            process.kill()
            process.wait()
        with wire.socket:
            try:
                while reply := wire.receive():
                    replies.append(reply)
            except ConnectionResetError:
                pass
        assert all(error is None for _, _, error, _ in replies)
        acknowledged.update({result["id"]: height for _, height, _, result in replies})
        cut_short += len(replies) < len(heights)
        if cut_short == 100:
            break
    assert cut_short == 100 and sp.status()["store_plots"] >= len(acknowledged) >= 100
    wire = sp.wire()
    for id, height in acknowledged.items():
        plot = wire.call("get", f"n{height}" if height % 2 else id, {"compact": True})
        assert plot["id"] == id and struct.unpack("<4d", plot["objects"][0]["points"])[1] == height
    for entry in wire.call("list"):
        assert wire.call("get", entry["id"], {"compact": True})["id"] == entry["id"]


@pytest.mark.skipif(SANITIZED or not shutil.which("strace"), reason="needs strace, under which no sanitizer runs")
def test_the_file_and_its_directories_are_synced_before_the_id_is_returned(sp):
    if subprocess.run(["strace", "-o", os.devnull, "true"]).returncode != 0:
        pytest.skip("tracing is not permitted here")
    with server(sp, before=["strace", "-f", "-y", "-s", "64", "-o", sp / "trace", "-e", "trace=fsync,write,/rename"]) as tracer:
        id = sp.wire().call("fit", line(0, name="kept"))["id"]
        sp.run("stop")
        tracer.wait()
    order = [rf"fsync\(\d+<{sp.directory}>", r"fsync\(\d+<\S*/store/\.staged", rf"rename.*{id}\.splot", r"fsync\(\d+<\S*/store>",
             r'rename.*"kept"', r"fsync\(\d+<\S*/names>", rf"write\(\d+<(socket|UNIX).*{id}"]
    assert re.search(r"[\s\S]*".join(order), (sp / "trace").read_text())


def test_what_a_killed_server_left_half_written_is_cleared_away(sp):
    sp.store.mkdir(0o700)
    (sp.store / ".staged-abcdef").write_bytes(b"half")
    id = sp.wire().call("fit", line(0))["id"]
    wait_until(lambda: os.listdir(sp.store) == [f"{id}.splot"])


def test_any_damage_to_a_file_is_reported_and_harms_no_other(sp):
    wire = sp.wire()
    id, other = (wire.call("fit", line(height))["id"] for height in (0, 5))
    path = sp.store / f"{id}.splot"
    whole = path.read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:] for at in range(len(whole)) if at != 9]
    for damaged in [whole[:size] for size in range(len(whole))] + flipped + [whole + b"\0"]:
        path.write_bytes(damaged)
        assert refusal(wire, "render", id, {}).code == "damaged"
    assert "damaged" in sp.refused("render", id, "-o", "a.png") and "damaged" in sp.refused("show", id)
    assert "damaged" in sp.refused("render", sp.write("cut.splot", whole[:-9]), "-o", "a.png")
    assert not (sp / "a.png").exists() and wire.call("status")["renders"] == 0
    assert height_of(wire.call("get", other)) == 5 and len(wire.call("list")) == 2
    assert wire.call("fit", line(0))["id"] == id and path.read_bytes() == whole


def test_a_file_of_a_newer_format_says_so(sp):
    wire = sp.wire()
    file = wire.call("render", wire.call("fit", line(0))["id"], {"format": "splot"})["data"]
    message = sp.refused("show", sp.write("next.splot", file[:8] + struct.pack("<Q", 3) + file[16:]))
    assert "format 3" in message and "upgrade" in message


def check_that_a_large_plot_does_not_fit(sp):
    wire = sp.wire()
    wire.call("fit", line(1, name="figure"))
    error = refusal(wire, "fit", cloud(100_000, name="figure"))
    assert error.code == "io" and "free some space" in error.message and str(sp.store) in error.message
    assert height_of(wire.call("get", "figure")) == 1
    assert height_of(wire.call("get", wire.call("fit", line(2))["id"])) == 2


def test_a_full_disk_gives_a_clear_error(sp):
    sp.store.mkdir()
    small_disk = ["unshare", "-Urm", "sh", "-c", f'mount -t tmpfs -o size=256k,mode=700 none {sp.store} && exec "$0"']
    if subprocess.run([*small_disk, "true"], capture_output=True).returncode != 0:
        pytest.skip("a small file system cannot be mounted here")
    with server(sp, before=small_disk):
        check_that_a_large_plot_does_not_fit(sp)


def test_a_limit_on_the_size_of_files_gives_the_same_error(sp):
    with server(sp, before=["prlimit", "--fsize=1000000"]):
        check_that_a_large_plot_does_not_fit(sp)
    assert [name for name in os.listdir(sp.store) if name.startswith(".")] == []


def test_a_plot_that_was_drawn_but_could_not_be_stored_gives_no_id_and_no_file(sp):
    with server(sp, before=["prlimit", "--fsize=1000"]):
        assert "free some space" in sp.refused("plot", "sin(x)", "-o", "a.splot")
    assert not (sp / "a.splot").exists()


def test_a_read_only_store_gives_a_clear_error_and_can_still_be_drawn_from(sp):
    id = sp.wire().call("fit", line(1))["id"]
    sp.run("stop")
    sp.store.chmod(0o500)
    with server(sp, before=["setpriv", "--bounding-set", "-dac_override"] if os.geteuid() == 0 else []):
        wire = sp.wire()
        error = refusal(wire, "fit", line(2))
        assert error.code == "io" and "make it writable" in error.message
        assert wire.call("fit", line(1))["id"] == id and wire.call("render", id, {"format": "splot"})["data"]
    sp.store.chmod(0o700)


def test_eviction_takes_the_longest_unused_and_never_a_named_plot(sp):
    sp.env["SPLINEPLOT_CACHE_MB"] = "1"
    wire = sp.wire()
    named, replaced, favourite = (wire.call("fit", cloud(10_000, seed, **keys))["id"]
                                  for seed, keys in enumerate([{"name": "kept"}, {"name": "moved"}, {}]))
    wire.call("fit", line(0, name="moved"))
    for seed in range(3, 30):
        newest = wire.call("fit", cloud(10_000, seed))["id"]
        time.sleep(0.011)  # Some kernels stamp files with a coarse clock.
        wire.call("get", favourite, {"compact": True})
    stored = {entry["id"]: entry for entry in wire.call("list")}
    assert {named, favourite, newest} <= set(stored) and replaced not in stored
    assert 0.7 * 2**20 < sum(entry["bytes"] for entry in stored.values() if not entry["names"]) <= 2**20
    assert wire.call("get", wire.call("fit", cloud(100_000))["id"], {"compact": True})
    assert [entry["id"] for entry in wire.call("list", "kept")] == [named]


def test_list_selects_one_plot_and_shows_where_a_name_points_now(sp):
    wire = sp.wire()
    assert wire.call("list", "live") == [] and wire.call("list", "../store") == []
    for height in range(3):
        id = wire.call("fit", line(height, name="live"))["id"]
        entry, = wire.call("list", "live")
        assert (entry["id"], entry["names"]) == (id, ["live"]) and wire.call("list", id) == [entry]
    assert sp.run("list", "live").out.split()[::5] == [id, "live"]
    assert "no plot" in sp.refused("list", "dead")


def test_an_output_that_cannot_be_written_whole_leaves_the_old_file(sp):
    id = sp.wire().call("fit", line(0))["id"]
    sp.write("a.png", "old")
    done = subprocess.run([BIN / "splineplot", "render", id, "-o", "a.png"], env=sp.env, cwd=sp.directory, capture_output=True,
                          restore_signals=False, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert done.returncode == 1 and b"cannot write" in done.stderr
    assert (sp / "a.png").read_text() == "old" and not list(sp.directory.glob(".*"))
