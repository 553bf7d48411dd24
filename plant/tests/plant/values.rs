use pbscope_decode::files::Recording;
use pbscope_net::server::{Feed, Server, Speed};

use super::*;

fn replay(address: std::net::SocketAddr) -> Server {
    let recording =
        Recording::open(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/recordings/loose-plug.rcd")))
            .unwrap();
    Server::start(address, Feed::replay(recording), Speed::BUS, |_, _| {}).unwrap()
}

#[test]
fn a_server_that_comes_late_and_goes_is_followed_and_an_acknowledgement_outlasts_a_kill() {
    let (folder, address) = (tempfile::tempdir().unwrap(), replay(([127, 0, 0, 1], 0).into()).address());
    let config = format!("[[bus]]\nname = 'line'\nserver = '{address}'\n[[tag]]\nname = 'line/3/input'\ntype = 'u16'");
    let service = Service::start(folder.path(), &config);
    let admin = service.admin(folder.path());
    admin.wait_for("/api/tags/line/3/input", |tag| tag["reason"] == "server_lost");
    let server = replay(address);
    admin.wait_for("/api/tags/line/3/input/history", |history| {
        list(&history["samples"]).iter().any(|row| row["value"] == 0x2A)
    });
    let bus = admin.wait_for("/api/buses/line", |bus| bus["frames"] == 1377);
    drop(server);
    let states: Vec<_> = list(&bus["stations"])
        .iter()
        .map(|station| (station["address"].as_u64().unwrap(), station["state"].as_str().unwrap()))
        .collect();
    assert_eq!(states, [(2, "in_ring"), (3, "data_exchange"), (5, "data_exchange"), (7, "cfg_fault")]);
    admin.wait_for("/api/tags/line/5/state/history", |history| {
        list(&history["samples"]).iter().any(|row| row["value"] == 1)
    });
    admin.wait_for("/api/tags/line/3/input", |tag| tag["reason"] == "server_lost");
    let findings = admin.get("/api/findings?bus=line").json();
    let id =
        &list(&findings).iter().find(|finding| finding["code"] == "cfg_fault" && finding["count"] == 62).unwrap()["id"];
    admin.raw("POST", &format!("/api/findings/{}/acknowledge", id.as_str().unwrap()), "").json();
    drop(service);

    let service = Service::start(folder.path(), &config);
    let is_kept =
        |finding: &Value| finding["id"] == *id && finding["acknowledged_by"] == "admin" && finding["station"] == 7;
    service.admin(folder.path()).wait_for("/api/findings", |findings| list(findings).iter().any(is_kept));
}

#[test]
fn a_bus_leads_with_its_first_cause_which_is_acknowledged_with_all_its_findings() {
    let folder = tempfile::tempdir().unwrap();
    let server = replay(([127, 0, 0, 1], 0).into());
    let service = Service::start(folder.path(), &format!("[[bus]]\nname = 'line'\nserver = '{}'", server.address()));
    let admin = service.admin(folder.path());
    let bus = admin.wait_for("/api/buses/line", |bus| bus["causes"][0]["code"] == "wrong_modules");
    let cause = &bus["causes"][0];
    assert_eq!((&cause["stations"][0], &cause["open"]), (&7.into(), &true.into()));
    assert!(cause["headline"].as_str().unwrap().contains("rejects its configuration"), "{bus}");

    let path = format!("/api/buses/line/causes/{}/acknowledge", cause["id"].as_str().unwrap());
    let acknowledged = admin.raw("POST", &path, "").json();
    assert_eq!(acknowledged["open"], false);
    let findings = admin.get("/api/findings?bus=line").json();
    let own = list(&findings).iter().find(|finding| finding["id"] == cause["findings"][0]).unwrap();
    assert_eq!(own["acknowledged_by"], "admin");
    assert_eq!(admin.raw("POST", "/api/buses/line/causes/nothing/acknowledge", "").status, 404);
}

#[test]
fn the_history_comes_in_pages_without_a_gap_or_a_repeat() {
    let folder = tempfile::tempdir().unwrap();
    let service = Service::start(folder.path(), SIMULATED);
    let (admin, path) = (service.admin(folder.path()), "/api/tags/simulated/1/counter/history");
    let all = admin.wait_for(path, |history| list(&history["samples"]).len() > 20);
    let first = admin.get(&format!("{path}?limit=10")).json();
    let second = admin.get(&format!("{path}?limit=10&from={}", first["next"].as_str().unwrap())).json();
    assert_eq!([list(&first["samples"]), list(&second["samples"])].concat(), list(&all["samples"])[..20]);
    assert_eq!(second["before"], first["samples"][9]);
    let wrong = ["from=noon", "from=-1h&to=-2h", "limit=0", "form=-1h"];
    assert_eq!(wrong.map(|query| admin.get(&format!("{path}?{query}")).status), [400; 4]);
    assert_eq!(admin.get("/api/tags/simulated/1/other%00/history").status, 404);
}

#[test]
fn users_text_stays_text_on_the_pages_and_in_a_spreadsheet() {
    let tag = "[[tag]]\nname = 'simulated/1/flaky'\nunit = '=1+1'\ndescription = '<script>alert(1)</script>'";
    let folder = tempfile::tempdir().unwrap();
    let service = Service::start(folder.path(), &format!("{SIMULATED}{tag}"));
    let (admin, path) = (service.admin(folder.path()), "/api/tags/simulated/1/flaky/history");
    let has_fraction = |row: &Value| row["value"].as_f64().is_some_and(|value| value.fract() != 0.0);
    let history = admin.wait_for(path, |history| list(&history["samples"]).iter().any(has_fraction));
    let row = list(&history["samples"]).iter().find(|row| has_fraction(row)).unwrap();
    let (value, time) = (row["value"].to_string(), row["time"].as_str().unwrap());
    let [english, czech] = ["en-GB,en", "cs-CZ,cs;q=0.9"]
        .map(|language| admin.with("accept-language", language).get(&format!("{path}.csv")).text);
    assert!(
        english.starts_with("\u{feff}Time,Value,Unit,Quality,")
            && english.contains(&format!(",{value},'=1+1,Good,{time},")),
        "{english}"
    );
    assert!(
        czech.contains(&format!(";{};'=1+1;Dobrá;{time};", value.replace('.', ","))) && czech.ends_with("\r\n"),
        "{czech}"
    );
    for page in [
        "/tags",
        "/tags/simulated/1/flaky",
        "/admin/tags",
        "/admin/tags?name=simulated/1/flaky",
        "/tags?text=%3Cscript%3Ealert",
    ] {
        let html = admin.get(page).text;
        assert!(html.contains("&lt;script&gt;alert") && !html.contains("<script>"), "{page}");
    }
}
