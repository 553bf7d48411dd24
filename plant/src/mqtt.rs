//! Publishes the tags, the causes and the findings to the plant's broker.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use pbscope_decode::text::{Describe, Text};
use rumqttc::{
    AsyncClient, ClientError, ConnectionError, Event, EventLoop, LastWill, MqttOptions, Outgoing, Packet, QoS,
    Transport,
};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use crate::config::Mqtt;
use crate::service::Plant;
use crate::tags::Cursor;

const KEEP_ALIVE: Duration = Duration::from_secs(10);
const RETRY_PAUSE: Duration = Duration::from_secs(1);

fn status_topic(plant: &Plant, setup: &Mqtt) -> String {
    format!("{}/services/{}", setup.prefix, plant.config.name)
}

pub(crate) fn options(plant: &Plant, setup: &Mqtt) -> Result<MqttOptions, Text> {
    let host = if setup.broker.host().contains(':') {
        format!("[{}]", setup.broker.host())
    } else {
        setup.broker.host().to_owned()
    };
    let mut options = MqttOptions::new(format!("pbscope-{}", plant.config.name), host, setup.broker.port());
    options.set_keep_alive(KEEP_ALIVE).set_max_packet_size(64 << 10, 64 << 10);
    options.set_last_will(LastWill::new(status_topic(plant, setup), "offline", QoS::AtLeastOnce, true));
    if let Some((user, password)) = &setup.login {
        options.set_credentials(user, password);
    }
    if setup.tls {
        let authorities = match &setup.ca_file {
            Some(path) => {
                let pem = pbscope_decode::files::read_text(path, 1 << 20).map_err(|error| error.describe())?;
                CertificateDer::pem_slice_iter(pem.as_bytes()).flatten().collect()
            }
            None => rustls_native_certs::load_native_certs().certs,
        };
        let mut roots = rustls::RootCertStore::empty();
        if roots.add_parsable_certificates(authorities).0 == 0 {
            return Err(Text::new("config-no-authority"));
        }
        let builder =
            rustls::ClientConfig::builder_with_provider(crate::tls::provider()).with_safe_default_protocol_versions();
        let tls = builder.map_err(Text::literal)?.with_root_certificates(roots).with_no_client_auth();
        options.set_transport(Transport::tls_with_config(tls.into()));
    }
    Ok(options)
}

/// Each connection starts by publishing everything, so a broker that has lost its memory gets it back.
pub(crate) async fn run(plant: Arc<Plant>, setup: Mqtt, options: MqttOptions, ending: CancellationToken) {
    while !ending.is_cancelled() {
        let (client, mut events) = AsyncClient::new(options.clone(), 1000);
        let result = tokio::select! {
            result = converse(&plant, &mut events) => result.map_err(Text::literal),
            Err(error) = publish(&plant, &setup, &client, &ending) => Err(Text::literal(error)),
        };
        let Err(cause) = result else { return };
        plant.mqtt_health.set(Err(cause), "part-broker", &plant.log);
        ending.run_until_cancelled(sleep(RETRY_PAUSE)).await;
    }
}

async fn converse(plant: &Plant, events: &mut EventLoop) -> Result<(), ConnectionError> {
    loop {
        match events.poll().await? {
            Event::Incoming(Packet::ConnAck(_)) => plant.mqtt_health.set(Ok(()), "part-broker", &plant.log),
            Event::Outgoing(Outgoing::Disconnect) => break,
            _ => {}
        }
    }
    // Closing with acknowledgements unread would reset the connection, and the broker might miss the last words.
    while events.poll().await.is_ok() {}
    Ok(())
}

async fn publish(
    plant: &Plant,
    setup: &Mqtt,
    client: &AsyncClient,
    ending: &CancellationToken,
) -> Result<(), ClientError> {
    let send = |topic: String, payload: String| client.publish(topic, QoS::AtLeastOnce, true, payload);
    let (mut tags_seen, mut findings_seen) = (Cursor::default(), 0);
    let mut causes_sent = BTreeMap::new();
    send(status_topic(plant, setup), "online".into()).await?;
    loop {
        let is_last = ending.is_cancelled();
        for tag in plant.tags.changed(&mut tags_seen) {
            // An empty message takes a retained one away.
            let payload = if tag.is_removed { String::new() } else { tag.to_json().to_string() };
            send(format!("{}/{}", setup.prefix, tag.info.name), payload).await?;
        }
        let views = plant.buses.lock().clone();
        for (bus, view) in views {
            let payload = view.causes_json(&plant.findings, plant.log.words).to_string();
            if causes_sent.get(&bus) != Some(&payload) {
                send(format!("{}/{bus}/bus/causes", setup.prefix), payload.clone()).await?;
                causes_sent.insert(bus, payload);
            }
        }
        for finding in plant.findings.latest_changed(&mut findings_seen) {
            let (record, payload) = (&finding.record, finding.to_json(plant.log.words).to_string());
            let station = record.station.map_or("bus".to_owned(), |address| address.to_string());
            send(format!("{}/{}/{station}/findings/{}", setup.prefix, record.bus, record.code), payload).await?;
        }
        if is_last {
            send(status_topic(plant, setup), "offline".into()).await?;
            return client.disconnect().await;
        }
        ending.run_until_cancelled(sleep(setup.interval)).await;
    }
}
