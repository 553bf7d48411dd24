import csv
import json
import re
import shutil
import signal
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright
from prometheus_client.parser import text_string_to_metric_families
from rig import PROGRAMS, TARGET, Program, Service, until

PAGES = ["/", "/buses/bottling", "/tags", "/tags/process/10/m0_OUT", "/tags/bottling/8/state", "/account"]
PAGES += ["/devices", "/devices/process/10?block=pressure1", "/devices/process/10/ai1/OUT_SCALE", "/audit"]
ADMIN_PAGES = ["/admin/tags", "/admin/tags?name=bottling/4/speed", "/admin/users", "/admin/limits", "/admin/clients", "/admin/log"]
expect.set_options(timeout=60_000)


@pytest.fixture
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("google-chrome") or shutil.which("chromium"))


def visit(browser, service, name, password, path="/", **look):
    page = browser.new_page(base_url=service.url, **{"locale": "en", **look})
    page.complaints = []
    page.on("pageerror", lambda error: page.complaints.append(error))
    page.on("console", lambda line: "Content Security Policy" in line.text and page.complaints.append(line.text))
    page.on("request", lambda request: request.url.startswith((service.url, "data:")) or page.complaints.append(request.url))
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(path)
    page.fill("[name=name]", name)
    page.fill("[name=password]", password)
    page.keyboard.press("Enter")
    page.wait_for_url(service.url + path)
    return page


def test_an_administrator_sets_up_a_user_and_a_tag_and_the_user_works_with_them(folder, browser):
    service = Service(folder, None)
    admin = visit(browser, service, "admin", service.password, "/admin/users")
    admin.fill("#new-user [name=name]", "shift")
    admin.select_option("#new-user [name=role]", "user")
    admin.fill("#new-user [name=password]", "long-enough")
    admin.click("text=Add a user")
    expect(admin.get_by_role("cell", name="shift")).to_be_visible()
    admin.fill("#new-token [name=name]", "matlab")
    admin.click("text=Add a token")
    expect(admin.locator("#new-token output")).to_contain_text(re.compile("pbs_[0-9a-f]{32}"))
    expect(admin.locator("#tokens")).to_contain_text("matlab")

    admin.click("nav >> text=Definitions")
    admin.click("text=Add a tag")
    for key, value in {"name": "bottling/6/half", "offset": "2", "scale": "0.5", "unit": "rpm"}.items():
        admin.fill(f"[name={key}]", value)
    admin.click("text=Save")
    expect(admin.locator("main output")).to_contain_text("needs a type")
    admin.select_option("[name=type]", "u16")
    admin.select_option("[name=direction]", "output")
    admin.click("text=Save")
    expect(admin.get_by_role("link", name="bottling/6/half")).to_be_visible()

    user = visit(browser, service, "shift", "long-enough")
    expect(user.locator("nav a")).to_have_text(["Buses", "Tags", "Devices"])
    user.click(".card >> text=bottling")
    cause = user.locator("[data-cause='station_failed.8']")
    expect(cause).to_contain_text("check its supply and its connector")
    lost = cause.locator(".finding", has_text="Station lost · 8 Labeller")
    expect(lost).to_be_hidden()
    cause.locator("summary").click()
    lost.get_by_role("button", name="Acknowledge").click()
    expect(lost).to_contain_text("Acknowledged by shift")
    expect(lost).to_be_visible()
    user.click("text=Capper drive >> nth=0")
    user.click("text=bottling/6/half")
    expect(user.locator("#value")).to_contain_text("4096 rpm")
    expect(user.locator("path.line")).to_have_attribute("d", re.compile("^M"))
    with user.expect_download() as download:
        user.click("text=Download CSV")
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        assert {(row["Value"], row["Unit"]) for row in csv.DictReader(file)} == {("4096", "rpm")}

    admin.click("nav >> text=Clients")
    admin.get_by_role("row").filter(has_text="shift").get_by_role("button").click()
    expect(user.get_by_role("button", name="Log in")).to_be_visible()
    service.kill()
    expect(admin.locator("#offline")).to_be_visible()
    assert admin.complaints + user.complaints == []


def test_a_user_changes_a_transmitters_scale_the_analyzer_sees_it_and_a_guest_cannot(folder, browser):
    service = Service(folder, None)
    for name in ("user", "guest"):
        service.api("users", "POST", {"name": name, "role": name, "password": "long-enough"})
    user = visit(browser, service, "user", "long-enough", "/devices")
    expect(user.locator("main")).to_contain_text("has found 5 slaves")
    expect(user.get_by_role("row").filter(has_text="Up to date")).to_have_count(4)
    guest = visit(browser, service, "guest", "long-enough", "/tags/process/10/m0_OUT")
    expect(guest.locator("#value strong")).to_have_text(re.compile(r"^[23](\.\d+)? bar"))
    analyzer = Program([PROGRAMS / "pbscope-cli", "capture", service.api("buses/process")["server"], "-o", "bus.rcd"], folder / "capture")
    until(lambda: (folder / "bus.rcd").exists())

    user.click("text=PT-101")
    with user.expect_download() as download:
        user.click("text=Save to a file")
    user.click(".tabs >> text=Analog input")
    user.click("a:text-is('OUT_SCALE')")
    user.get_by_label("EU_at_100%").fill("a lot")
    user.click("text=Change…")
    expect(user.locator("main output")).to_contain_text("must be a number")
    user.get_by_label("EU_at_100%").fill("1000")
    for answer in ("Cancel", "Write to the device"):
        assert service.api("audit") == []
        user.click("text=Change…")
        expect(user.locator("dialog tbody td")).to_have_text(["ai1 OUT_SCALE", "EU_at_100% = 100 bar", "EU_at_100% = 1000 bar", ""])
        user.screenshot(path=TARGET / "screenshots/confirm.png")
        user.get_by_role("button", name=answer).click()
    expect(user.locator("#requests")).to_contain_text("Done")
    expect(guest.locator("#value strong")).to_have_text(re.compile(r"^[23]\d(\.\d+)? bar"))

    analyzer.process.send_signal(signal.SIGINT)
    analyzer.process.wait(60)
    decode = [PROGRAMS / "pbscope-cli", "--lang", "en", "frames", folder / "bus.rcd", "--filter", "addr == 10"]
    assert re.search(r"Write.*OUT_SCALE.*1,?000", subprocess.run(decode, capture_output=True, text=True, check=True).stdout)

    guest.goto("/devices/process/10/ai1/OUT_SCALE")
    expect(guest.locator("main")).to_contain_text("A guest cannot change parameters")
    csrf = guest.get_attribute("meta[name=csrf-token]", "content")
    wish = json.dumps({"block": "ai1", "parameter": "PV_FTIME", "value": 5})
    refusal = guest.request.post("/api/devices/process/10/write", data=wish, headers={"x-csrf-token": csrf})
    assert (refusal.status, refusal.json()) == (403, {"error": "This needs the role User."})

    user.goto("/devices/process/10/pressure1/display")
    user.get_by_label("Language").select_option("2")
    user.get_by_label("bar graph").uncheck()
    user.get_by_label("temperature").check()
    user.click("text=Change…")
    user.click("text=Write to the device")
    expect(user.locator("#present")).to_contain_text("0x05 (pressure, temperature)")
    user.goto("/devices/process/10")
    expect(user.locator("#condition")).to_contain_text("Up to date")
    user.set_input_files("[type=file]", download.value.path())
    user.click("text=Restore…")
    expect(user.locator("dialog tbody td:first-child")).to_have_text(["pressure1 display", "ai1 OUT_SCALE"])
    user.click("text=Write to the device")
    expect(user.locator("#requests .good")).to_have_count(4)
    expect(user.locator("#condition")).to_contain_text("Up to date")
    user.click("button:text-is('Compare')")
    expect(user.get_by_text("The settings are the same")).to_be_visible()
    assert user.complaints + guest.complaints == []


def test_each_page_fits_light_and_dark_large_and_small(folder, browser):
    service = Service(folder, None)
    until(lambda: len(service.api("tags/bottling/8/state/history")["samples"]) > 3 and service.api("findings"))
    until(lambda: service.api("masters")[0]["scan"]["done"])
    for scheme, width, language in [("light", 1280, "en"), ("dark", 390, "cs")]:
        page = visit(browser, service, "admin", service.password, color_scheme=scheme, locale=language, viewport={"width": width, "height": 800})
        for number, path in enumerate(PAGES + ADMIN_PAGES + ["/login"]):
            assert page.goto(path).status == 200
            page.screenshot(path=TARGET / f"screenshots/{scheme}-{number:02}.png")
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path
        assert page.complaints == []


def test_prometheus_reads_the_metrics_over_tls(folder):
    service = Service(folder, "[web]\ntls = true\n[[bus]]\nname = 'line'\nsimulate = 'demo'\n[[tag]]\nname = 'line/6/word'\ntype = 'u16'")
    assert service.url.startswith("https://") and all(cookie.secure for cookie in service.cookies)
    until(lambda: service.api("buses/line")["stations"])
    families = text_string_to_metric_families(service.text("/metrics"))
    values = {(sample.name, *sample.labels.values()): sample.value for family in families for sample in family.samples}
    assert values["pbscope_tag_value", "line", "6", "word"] == 0x0637
    assert values["pbscope_bus_up", "line"] == values["pbscope_station_up", "line", "6"] == 1
