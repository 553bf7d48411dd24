//! The TLS settings of both sides: version 1.3 only, and no certificate authority.

use std::io;
use std::sync::Arc;

use pbscope_decode::text::{Describe, Text};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{ClientConnection, Resumption};
use rustls::crypto::{CryptoProvider, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::version::TLS13;
use rustls::{ClientConfig, Connection, DigitallySignedStruct, Error, ServerConfig, ServerConnection, SignatureScheme};

use super::Fingerprint;

/// A server's certificate and its private key.
#[derive(Clone)]
pub struct Identity {
    config: Arc<ServerConfig>,
    fingerprint: Fingerprint,
}

/// A certificate or private key that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadIdentity(String);

impl Describe for BadIdentity {
    fn describe(&self) -> Text {
        Text::new("secure-bad-identity").with("detail", &*self.0)
    }
}

impl Identity {
    /// Reads a certificate and its private key from one PEM text, in either order.
    pub fn from_pem(pem: &str) -> Result<Self, BadIdentity> {
        // The parser's own messages may quote the text, and with it the private key.
        let lacking = |what: &str| BadIdentity(format!("no readable {what}"));
        let chain = CertificateDer::pem_slice_iter(pem.as_bytes()).collect::<Result<Vec<_>, _>>().unwrap_or_default();
        let fingerprint = Fingerprint::of(chain.first().ok_or_else(|| lacking("certificate"))?);
        let key = PrivateKeyDer::from_pem_slice(pem.as_bytes()).map_err(|_| lacking("private key"))?;
        let builder = ServerConfig::builder_with_provider(provider()).with_protocol_versions(&[&TLS13]);
        let config = builder.and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key));
        let mut config = config.map_err(|error| BadIdentity(error.to_string()))?;
        config.send_tls13_tickets = 0;
        Ok(Self { config: Arc::new(config), fingerprint })
    }

    /// What its clients confirm.
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    pub(crate) fn accept(&self) -> io::Result<Connection> {
        Ok(ServerConnection::new(Arc::clone(&self.config)).map_err(io::Error::other)?.into())
    }
}

impl std::fmt::Debug for Identity {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Identity({})", self.fingerprint)
    }
}

#[expect(deprecated, reason = "the post-quantum provider is a large C library, which would slow the analyzer's build")]
fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// A client's side. It proves only that the server holds its certificate: compare [`peer_fingerprint`] before
/// sending anything.
pub(crate) fn connect() -> io::Result<Connection> {
    let builder = ClientConfig::builder_with_provider(provider()).with_protocol_versions(&[&TLS13]);
    let verifier = Arc::new(HoldsItsCertificate(provider()));
    let mut config =
        builder.map_err(io::Error::other)?.dangerous().with_custom_certificate_verifier(verifier).with_no_client_auth();
    (config.resumption, config.enable_sni) = (Resumption::disabled(), false);
    let name = ServerName::try_from("pbscope").map_err(io::Error::other)?;
    Ok(ClientConnection::new(Arc::new(config), name).map_err(io::Error::other)?.into())
}

/// `None` until the handshake is over.
pub(crate) fn peer_fingerprint(connection: &Connection) -> Option<Fingerprint> {
    let certificate = connection.peer_certificates().filter(|_| !connection.is_handshaking())?.first()?;
    Some(Fingerprint::of(certificate))
}

/// Names and dates say nothing about a box that has made its own certificate, and may have no clock.
#[derive(Debug)]
struct HoldsItsCertificate(Arc<CryptoProvider>);

impl ServerCertVerifier for HoldsItsCertificate {
    fn verify_server_cert(
        &self,
        _: &CertificateDer<'_>,
        _: &[CertificateDer<'_>],
        _: &ServerName<'_>,
        _: &[u8],
        _: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        _: &[u8],
        _: &CertificateDer<'_>,
        _: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        Err(rustls::PeerIncompatible::Tls12NotOffered.into())
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls13_signature(message, certificate, signature, &self.0.signature_verification_algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.0.signature_verification_algorithms.supported_schemes()
    }
}
