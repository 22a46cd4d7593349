"""Past each limit the refusal is clear, and no client can hold up another."""

import os
import struct
from pathlib import Path

import msgpack
import pytest
from daemons import (LONG_FIT, TOY, cloud, descriptors, fits_running, hanging, height_of, line, memory, refusal, server)
from harness import SANITIZED, wait_until

FIT_HEAD = b"\x94\x00\x01\xa3fit\x91"
MB = 1 << 20


def send_until_cut_off(wire, data):
    try:
        wire.socket.sendall(data)
    except (BrokenPipeError, ConnectionResetError):
        pass


def test_what_a_message_declares_is_refused_before_memory_is_taken_for_it(sp):
    pid = sp.status()["pid"]
    for data, words in [(b"\xc6" + struct.pack(">I", 2**30), "1 GiB"), (b"\xdd" + struct.pack(">I", 20_000_001), "20 million"),
                        (b"\xdf" + struct.pack(">I", 10_000_001), "20 million"), (b"\x91" * 30, "24 levels"),
                        ((b"\xdd" + struct.pack(">I", 3_000_000)) * 7, "20 million")]:
        wire = sp.wire()
        wire.socket.sendall(FIT_HEAD + data)
        error = wire.receive()[2]
        assert error["code"] == "limit" and words in error["message"] and wire.receive() is None
    assert SANITIZED or memory(pid, "VmHWM") < 30 * MB


@pytest.mark.parametrize("item, words", [
    ({"type": "samples", "y": [1, 2, 3], "fit": {"segments": 10**9}}, "1000000"),
    ({"type": "nurbs", "degree": 65, "points": [[k, k] for k in range(66)]}, "64"),
    ({"type": "function", "expr": "x+" * 3000 + "x"}, "4096"),
    ({"type": "function", "expr": "(" * 300 + "x" + ")" * 300}, "200"),
    ({"type": "text", "position": [0, 0], "text": "a" * 5000}, "4096"),
])
def test_an_object_past_a_limit_is_told_the_limit(sp, item, words):
    assert words in refusal(sp.wire(), "fit", {"objects": [item]}).message


def test_a_picture_has_a_largest_area(sp):
    wire = sp.wire()
    error = refusal(wire, "render", wire.call("fit", line(0))["id"], {"format": "png", "size": "30000x30000"})
    assert error.code == "limit" and "million" in error.message


def test_memory_is_capped_for_messages_for_their_values_and_for_work(sp):
    sp.env["SPLINEPLOT_MEMORY_MB"] = "32"
    wire, greedy = sp.wire(), sp.wire()
    assert wire.call("hello")["limits"]["memory_mb"] == 32
    send_until_cut_off(greedy, FIT_HEAD + b"\xc6" + struct.pack(">I", 64 * MB) + bytes(64 * MB))
    assert "SPLINEPLOT_MEMORY_MB" in greedy.receive()[2]["message"]
    assert refusal(wire, "fit", {"objects": [None] * 2_000_000}).code == "limit"
    assert refusal(wire, "fit", cloud(1_200_000)).code == "limit"
    assert wire.call("fit", cloud(100_000))["id"]
    assert SANITIZED or memory(wire.call("status")["pid"], "VmHWM") < 64 * MB


def test_the_command_reports_why_its_message_was_refused(sp):
    sp.env["SPLINEPLOT_MEMORY_MB"] = "16"
    assert "SPLINEPLOT_MEMORY_MB" in sp.refused("plot", sp.write("rows.csv", "1,2\n" * 1_500_000))


def test_small_jobs_run_while_a_stalled_client_holds_all_the_memory(sp):
    sp.env["SPLINEPLOT_MEMORY_MB"] = "16"
    wire = sp.wire()
    sp.wire().socket.sendall(FIT_HEAD + b"\xc6" + struct.pack(">I", 16 * MB - 200_000) + bytes(15 * MB))
    # The message is within a small one's 4 MB, and the work on it is not.
    assert refusal(wire, "fit", {"objects": [{"type": "samples", "y": bytes(3 * MB), "fit": {"method": "linear"}}]}).code == "limit"
    assert wire.call("render", wire.call("fit", line(0))["id"], {})["data"]


def test_a_connection_past_the_limit_is_told_so_until_another_closes(sp):
    sp.env["SPLINEPLOT_CONNECTIONS"] = "3"
    wires = [sp.wire()]
    wait_until(lambda: wires[0].call("status")["connections"] == 1)
    wires += [sp.wire(), sp.wire()]
    assert sp.wire().receive()[2]["code"] == "limit" and "SPLINEPLOT_CONNECTIONS" in sp.refused("status")
    for wire in wires[1:]:
        wire.socket.close()
    wait_until(lambda: wires[0].call("status")["connections"] == 1)
    assert sp.status()["connections"] == 2


def test_the_limit_on_connections_stays_within_that_on_descriptors(sp):
    with server(sp, before=["prlimit", "--nofile=256"]):
        assert sp.wire().call("hello")["limits"]["connections"] == 64


def test_work_past_the_queue_is_refused_and_others_still_get_in(sp):
    sp.env["SPLINEPLOT_QUEUE"] = "20"
    sp.install_driver("toy", TOY)
    wire, other = sp.wire(), sp.wire()
    id = other.call("fit", line(0))["id"]
    sent = [wire.send("render", id, {"driver": "toy", "title": "hang"}) for _ in range(25)]
    assert [(reply[1], reply[2]["code"]) for reply in (wire.receive() for _ in range(5))] == [(id, "limit") for id in sent[20:]]
    assert height_of(other.call("get", id)) == 0
    wire.socket.close()
    wait_until(lambda: not (status := other.call("status"))["jobs"] and not status["queued"])


def test_a_client_that_never_reads_costs_bounded_memory_and_is_served_once_it_does(sp):
    wire, deaf = sp.wire(), sp.wire()
    id, pid = wire.call("fit", cloud(65_536))["id"], wire.call("status")["pid"]
    deaf.socket.sendall(b"".join(msgpack.packb([0, n, "render", [id, {"format": "splot"}]]) for n in range(300)))
    wait_until(lambda: (status := wire.call("status"))["queued"] and not status["jobs"])
    slots = max(4, len(os.sched_getaffinity(0)))
    assert wire.call("status")["queued"] >= 300 - 10 - 2 * slots
    assert SANITIZED or memory(pid, "VmHWM") < (40 + 8 * slots) * MB
    assert wire.call("fit", line(0))["id"]
    assert all(len(deaf.receive()[3]["data"]) > MB for _ in range(40))


def test_thousands_of_requests_may_be_sent_before_any_reply_is_read(sp):
    wire = sp.wire()
    id = wire.call("fit", line(4))["id"]
    wire.socket.sendall(b"".join(msgpack.packb([0, n, "get", [id]]) for n in range(3000)))
    assert sorted(wire.receive()[1] for _ in range(3000)) == list(range(3000))


def test_stalled_clients_are_dropped_and_idle_ones_are_not(sp):
    sp.env["SPLINEPLOT_STALL_SECONDS"] = "1"
    wire, idle, mute, deaf = (sp.wire() for _ in range(4))
    id = wire.call("fit", line(0))["id"]
    mute.socket.sendall(FIT_HEAD)
    deaf.socket.sendall(msgpack.packb([0, 1, "get", [id]]) * 4000)
    wait_until(lambda: wire.call("status")["connections"] == 2)
    assert mute.receive() is None and idle.call("hello")


def test_clients_that_vanish_leave_nothing_behind(sp):
    sp.install_driver("toy", TOY)
    wire = sp.wire()
    wait_until(lambda: wire.call("status")["connections"] == 1)
    id, pid = wire.call("fit", line(0))["id"], wire.call("status")["pid"]
    before, request = descriptors(pid), msgpack.packb([0, 1, "get", [id]])
    for size in range(2 * len(request)):
        with sp.wire().socket as link:
            link.sendall((2 * request)[:size])
    half_closed = sp.wire()
    half_closed.send("render", id, {"driver": "toy", "title": "hang"})
    half_closed.socket.shutdown(1)
    wait_until(lambda: hanging(sp))
    half_closed.socket.close()
    wait_until(lambda: descriptors(pid) <= before and not wire.call("status")["jobs"])


def test_a_fit_has_a_deadline(sp):
    sp.env["SPLINEPLOT_FIT_SECONDS"] = "0.05"
    error = refusal(sp.wire(), "fit", LONG_FIT)
    assert error.code == "timeout" and "0.05 s" in error.message and sp.run("list").out == ""


def test_a_fit_reports_progress_when_asked_and_can_be_cancelled(sp):
    wire = sp.wire()
    fit = wire.send("fit", LONG_FIT)
    wait_until(lambda: 0 < wire.call("progress", fit).get("done", 0) < 1)
    cancel = wire.send("cancel", fit)
    replies = {reply[1]: reply for reply in (wire.receive(), wire.receive())}
    assert replies[fit][2]["code"] == "cancelled" and replies[cancel][3] is True
    assert wire.call("progress", fit) is None and wire.call("cancel", fit) is False and wire.call("list") == []


def test_long_fits_give_way_to_other_clients(sp):
    with server(sp, before=["taskset", "-c", str(min(os.sched_getaffinity(0)))]) as process:
        wire, busy = sp.wire(), sp.wire()
        for _ in range(6):
            busy.send("fit", LONG_FIT)
        wait_until(lambda: (status := wire.call("status"))["queued"] == 2 and len(status["jobs"]) == 4)
        assert wire.call("render", wire.call("fit", line(0))["id"], {})["data"]
        lowered = min(19, os.getpriority(os.PRIO_PROCESS, process.pid) + 10)
        wait_until(lambda: sum(priority == lowered for priority in priorities(process.pid)) >= 4)
        assert fits_running(wire) == 4
        busy.socket.close()
        wait_until(lambda: fits_running(wire) == 0)


def priorities(pid):
    for task in Path(f"/proc/{pid}/task").iterdir():
        try:
            yield os.getpriority(os.PRIO_PROCESS, int(task.name))
        except ProcessLookupError:
            pass
