"""The protocol, from a client that uses only a stock MessagePack library."""

import socket
import struct
from concurrent.futures import ThreadPoolExecutor

import msgpack
import pytest
from daemons import LONG_FIT, cloud, refusal
from harness import QUARTER_CIRCLE, RemoteError, wait_until


def line(height):
    return {"objects": [{"type": "samples", "x": [0, 1], "y": [height, height + 1], "fit": {"method": "linear"}}]}


def test_fit_get_and_render(sp):
    wire = sp.wire()
    fitted = wire.call("fit", {"title": "Wire", "objects": [{"type": "samples", "x": struct.pack("<3d", 0, 1, 3), "y": [1, 3, "7"]}, QUARTER_CIRCLE]})
    plot = wire.call("get", fitted["id"])
    assert fitted["warnings"] == [] and plot == sp.show(fitted["id"])
    assert plot["objects"][0]["points"][-1] == [3, 7] and plot["objects"][1]["weights"] == QUARTER_CIRCLE["weights"]
    picture = wire.call("render", fitted["id"], {"format": "png", "size": [320, 200]})
    assert picture["media_type"] == "image/png"
    assert sp.picture(sp.write("w.png", picture["data"])).shape == (200, 320, 3)


def test_many_clients_pipeline_without_crossed_answers(sp):
    def converse(number, wire):
        heights = {wire.send("fit", line(100 * number + i)): 100 * number + i for i in range(80)}
        replies = [wire.receive() for _ in heights]
        return all(wire.call("get", result["id"])["objects"][0]["points"][0][1] == heights[id] for _, id, _, result in replies)

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(converse, range(6), [sp.wire() for _ in range(6)]))


def test_a_render_of_nil_draws_the_fit_that_was_sent_before_it(sp):
    # Small plots are drawn ahead of the store, and large and repeated ones from it.
    wire, structures = sp.wire(), [*map(line, range(30)), cloud(20_000), line(0)]
    pairs = [(wire.send("fit", structure), wire.send("render", None, {"format": format}))
             for structure in structures for format in ("splot", "png")[:1 + (structure == line(7))]]
    replies = {reply[1]: reply[3] for reply in (wire.receive() for _ in range(2 * len(pairs)))}
    for fit, render in pairs:
        format = "png" if replies[render]["media_type"] == "image/png" else "splot"
        assert replies[render] == wire.call("render", replies[fit]["id"], {"format": format})
    assert wire.call("render", None, {"format": "splot"}) == replies[pairs[-1][1]]


def test_a_render_of_nil_needs_a_fit_that_succeeds(sp):
    wire = sp.wire()
    assert "it has sent none" in refusal(wire, "render", None).message
    fit, dropped, render = wire.send("fit", LONG_FIT), wire.send("render", None), wire.send("render", None)
    wait_until(lambda: wire.call("progress", dropped)["state"] == "waiting")
    for cancelled, codes in ((dropped, {dropped: "cancelled"}), (fit, {fit: "cancelled", render: "not_found"})):
        wire.socket.sendall(msgpack.packb([2, "cancel", [cancelled]]))
        assert {reply[1]: reply[2]["code"] for reply in (wire.receive() for _ in codes)} == codes
    assert "that failed" in refusal(wire, "render", None).message


def test_a_client_that_has_finished_writing_is_still_answered(sp):
    wire = sp.wire()
    wire.send("fit", line(0))
    wire.socket.shutdown(socket.SHUT_WR)
    assert wire.receive()[2] is None and wire.receive() is None


@pytest.mark.parametrize("method, parameters, code, path", [
    ("fitt", [], "usage", None),
    ("fit", [], "usage", None),
    ("fit", [7], "invalid", None),
    ("fit", [{"objects": [QUARTER_CIRCLE, {"type": "samples", "y": [1, 2], "fit": {"degree": 0}}]}], "usage", "objects[1].fit.degree"),
    ("fit", [{"objects": [{"type": "samples", "y": b"odd"}]}], "invalid", "objects[0].y"),
    ("fit", [{"title": "\uffff", "objects": [QUARTER_CIRCLE]}], "usage", "title"),
    ("fit", [{"objects": [{"type": "nurbs", "degree": 3, "knots": [0, 0, 0, 0, 1e-313, 3, 3, 3, 12], "points": [[k, k * k] for k in range(5)]}]}],
     "invalid", "objects[0].knots"),
    ("fit", [{"objects": [{**QUARTER_CIRCLE, "detail": {"steps": msgpack.unpackb(b"\x91" * 15 + b"\x00")}}]}], "invalid", "objects[0].detail"),
    ("get", ["../socket"], "not_found", None),
    ("render", [b"not a plot file, but long enough to be one", {}], "damaged", None),
])
def test_an_error_has_a_code_and_the_connection_goes_on(sp, method, parameters, code, path):
    wire = sp.wire()
    with pytest.raises(RemoteError) as caught:
        wire.call(method, *parameters)
    assert (caught.value.code, caught.value.path) == (code, path)
    assert wire.call("hello")["protocol"] == 1


@pytest.mark.parametrize("data, code", [(b"GET / HTTP/1.1\r\n", "protocol"), (b"\xdd\xff\xff\xff\xff", "limit"), (msgpack.packb([0, -1, "fit", []]), "protocol")])
def test_what_is_no_request_ends_only_that_connection(sp, data, code):
    wire, other = sp.wire(), sp.wire()
    wire.socket.sendall(data)
    assert wire.receive()[2]["code"] == code and wire.receive() is None
    assert other.call("status")["fits"] == 0
