"""Starting, replacing, watching and stopping the server."""

import os
import re
import shutil
import signal
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import msgpack
import pytest
from daemons import TOY, answers, failed_start, hanging, height_of, line, refusal, server
from harness import BIN, is_running, wait_until


def test_twenty_racing_clients_start_one_server_over_a_stale_socket(sp):
    with server(sp) as process:
        process.kill()
    assert sp.socket.exists()
    with ThreadPoolExecutor(20) as pool:
        assert len({status["pid"] for status in pool.map(lambda _: sp.status(), range(20))}) == 1


def test_a_request_that_races_the_idle_exit_is_answered(sp):
    name = sp.write("line.json", line(1))
    for milliseconds in range(1, 13):
        subprocess.run([BIN / "splineplotd", "--background", "--idle", str(milliseconds / 2000)], env=sp.env, check=True)
        assert len(sp.plot(name)) == 16
        sp.run("stop")


def test_an_idle_server_leaves_but_not_while_a_client_is_connected(sp):
    with server(sp, "--idle", 1) as process:
        wire = sp.wire()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1.2)
        wire.socket.close()
        assert process.wait(60) == 0 and not sp.socket.exists()


def test_a_socket_path_may_be_longer_than_an_address(sp):
    path = sp / ("d" * 120) / "socket"
    sp.env["SPLINEPLOT_SOCKET"] = str(sp / ("n" * 120))
    assert "longer than 107 bytes" in sp.refused("status")
    sp.env["SPLINEPLOT_SOCKET"] = str(path)
    assert sp.status()["socket"] == str(path) and path.is_socket()
    sp.run("stop")
    assert not path.exists()


def test_a_file_in_the_place_of_the_socket_is_left_alone(sp):
    sp.write("socket", "notes")
    assert "is not a socket" in sp.refused("status") and sp.socket.read_text() == "notes"
    sp.socket.unlink()


def test_a_server_whose_socket_is_removed_makes_way_for_another(sp):
    first = sp.status()["pid"]
    sp.socket.unlink()
    assert sp.status()["pid"] != first
    wait_until(lambda: not is_running(first))


class OtherRelease(threading.Thread):
    """A server for one connection, which says `hello` as it is told to and records what it is asked."""

    def __init__(self, path, **hello):
        super().__init__(daemon=True)
        self.hello, self.asked, self.listener = hello, [], socket.socket(socket.AF_UNIX)
        self.listener.bind(str(path))
        self.listener.listen()
        self.start()

    def run(self):
        link, _ = self.listener.accept()
        self.listener.close()
        with link:
            for _, id, method, _ in msgpack.Unpacker(link.makefile("rb", buffering=0)):
                self.asked.append(method)
                link.sendall(msgpack.packb([1, id, None, self.hello if method == "hello" else []]))


@pytest.mark.parametrize("hello", [{"protocol": 1, "version": "0.0.9"}, {"protocol": 0, "version": "0.0.1"}])
def test_an_older_server_is_replaced(sp, hello):
    old = OtherRelease(sp.socket, **hello)
    assert sp.status()["version"] != hello["version"] and old.asked == ["hello", "shutdown"]


@pytest.mark.parametrize("hello, status, words", [
    ({"protocol": 1, "version": "0.0.9", "replaceable": False}, 0, "restart it"),
    ({"protocol": 1, "version": "0.0.9", "pid": 0}, 0, "restart it"),
    ({"protocol": 1, "version": "10.0.0"}, 0, ""),
    ({"protocol": 2, "version": "10.0.0"}, 1, "another protocol"),
])
def test_a_server_that_is_newer_or_not_the_clients_own_stays(sp, hello, status, words):
    other = OtherRelease(sp.socket, **hello)
    said = sp.run("list", status=status).err
    assert words in said and bool(said) == bool(words) and "shutdown" not in other.asked


def test_a_server_whose_program_was_upgraded_is_replaced_and_its_plots_remain(sp):
    program = shutil.copy(BIN / "splineplotd", sp / "splineplotd")
    subprocess.run([program, "--background"], env=sp.env, check=True)
    old, id = sp.status()["pid"], sp.wire().call("fit", line(3))["id"]
    assert sp.status()["pid"] == old
    os.unlink(program)
    assert height_of(sp.show(id)) == 3 and sp.status()["pid"] != old
    wait_until(lambda: not is_running(old))


def test_sigterm_finishes_running_work_first(sp):
    sp.install_driver("toy", TOY)
    with server(sp) as process:
        wire, other = sp.wire(), sp.wire()
        id = wire.call("fit", line(0))["id"]
        wire.call("render", id, {"driver": "toy"})
        driver = wire.call("status")["drivers"][0]["pid"]
        os.kill(driver, signal.SIGSTOP)
        wire.send("render", id, {"driver": "toy"})
        wait_until(lambda: other.call("status")["drivers"][0]["busy"])
        process.terminate()
        wait_until(lambda: not answers(sp.socket))
        assert refusal(other, "list").code == "unavailable" and process.poll() is None
        os.kill(driver, signal.SIGCONT)
        assert wire.receive()[3]["data"] and process.wait(60) == 0 and not is_running(driver)


def test_a_second_signal_calls_the_work_off(sp):
    sp.install_driver("toy", TOY)
    with server(sp) as process:
        wire = sp.wire()
        wire.send("render", wire.call("fit", line(0))["id"], {"driver": "toy", "title": "hang"})
        wait_until(lambda: hanging(sp))
        process.terminate()
        wait_until(lambda: not answers(sp.socket))
        process.terminate()
        assert process.wait(60) == 0 and wire.receive() is None


def test_the_log_has_one_line_for_each_request(sp):
    with server(sp, "--log", "requests.log"):
        wire = sp.wire()
        id = wire.call("fit", line(0))["id"]
        wire.call("get", id)
        refusal(wire, "get", "two\nlines\x1b[2J")
    fit, get, refused = (sp / "requests.log").read_text().splitlines()
    assert re.fullmatch(rf"\d{{4}}-\d\d-\d\dT[\d:.]{{12}}Z client=\d+ method=fit result=ok ms=[\d.]+ in=\d+ out=\d+ plot={id}", fit)
    assert "method=get result=ok" in get and "result=not_found" in refused and "two?lines?[2J" in refused


def test_the_log_names_the_plot_of_a_render_that_went_out_with_its_fit(sp):
    with server(sp, "--log", "requests.log"):
        ids = [sp.plot(f"x+{k}", "-o", "a.splot") for k in range(5)]
    assert re.findall(r"method=render .* plot=(\w+)", (sp / "requests.log").read_text()) == ids


def test_status_shows_uptime_store_jobs_and_drivers(sp):
    sp.install_driver("toy", TOY)
    wire = sp.wire()
    id = wire.call("fit", line(0))["id"]
    wire.send("render", id, {"driver": "toy", "title": "hang"})
    wait_until(lambda: hanging(sp))
    status, text = sp.status(), sp.run("status").out
    assert (status["store_plots"], status["store_bytes"]) == (1, (sp.store / f"{id}.splot").stat().st_size)
    assert [job["method"] for job in status["jobs"]] == ["render"] and 0 < status["jobs"][0]["seconds"] <= status["uptime"] + 1
    assert status["drivers"] == [{"name": "toy", "pid": next(iter(hanging(sp))), "busy": True}]
    for pattern in (r"uptime +[\d.]+ s", r"store .*\(1 plot, 0.\d KB\)", r"jobs +render for", r"drivers +toy \(pid \d+, busy\)"):
        assert re.search(pattern, text)


def test_a_bad_setting_is_named(sp):
    assert "--idle takes a number" in failed_start(sp, "--idle", "soon", status=2)
    sp.env["SPLINEPLOT_FIT_SECONDS"] = "-1"
    assert "SPLINEPLOT_FIT_SECONDS must be a number from 0.001" in sp.refused("status")
