import json

from rig import Service, until
from servers import Broker

SOURCES = "[simulated]\n[[bus]]\nname = 'line'\nsimulate = 'demo'\n[[tag]]\nname = 'line/6/word'\ntype = 'u16'\nunit = 'rpm'\n"


def start(folder, broker):
    (folder / "password").write_text("secret\r\n")
    return Service(folder / "one", f"name = 'hall'\n{SOURCES}[mqtt]\n{broker}\nuser = 'plant'\npassword_file = '../password'\nprefix = 'site/a'")


def test_the_broker_holds_tags_findings_and_the_last_will_even_after_it_was_killed(folder):
    broker = Broker(folder / "broker")
    service = start(folder, f"broker = 'mqtt://127.0.0.1:{broker.port}'")

    def message(topic):
        return broker.retained(f"site/a/{topic}").get(f"site/a/{topic}", "")

    for _ in range(2):
        word = json.loads(until(lambda: '"good"' in (text := message("line/6/word")) and text))
        assert (word["value"], word["unit"], word["quality"]) == (0x0637, "rpm", "good")
        lost = json.loads(until(lambda: message("line/8/findings/station_lost")))
        assert (lost["station"], lost["severity"], message("services/hall")) == (8, "error", "online")
        causes = json.loads(until(lambda: "station_failed" in (text := message("line/bus/causes")) and text))
        assert [8] in [cause["stations"] for cause in causes]
        broker.kill()
        until(lambda: service.api("status")["broker"]["works"] is False)
        broker.start()

    service.api("definitions", "POST", {"name": "line/6/byte", "type": "u8"})
    until(lambda: message("line/6/byte"))
    service.api("definitions/line/6/byte", "DELETE")
    until(lambda: not message("line/6/byte"))
    service.kill()
    until(lambda: message("services/hall") == "offline")
    service.start()
    until(lambda: message("services/hall") == "online")
    assert service.stop() == 0
    assert (message("services/hall"), json.loads(message("line/6/word"))["reason"]) == ("offline", "stopped")


def test_over_tls_only_the_right_authority_will_do(folder):
    broker, other = Broker(folder / "broker"), Broker(folder / "other")
    service = start(folder, f"broker = 'mqtts://127.0.0.1:{broker.tls_port}'\nca_file = '{other.certificate}'")
    assert "certificate" in until(lambda: service.api("status")["broker"]["problem"])
    service.kill()
    start(folder, f"broker = 'mqtts://127.0.0.1:{broker.tls_port}'\nca_file = '{broker.certificate}'")
    until(lambda: broker.retained("site/a/services/hall") == {"site/a/services/hall": "online"})
