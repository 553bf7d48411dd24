//! A server's certificate and access key, which are made at its first start.

use std::io;
use std::path::Path;

use pbscope_decode::files::{FileError, read_text, write_privately};
use pbscope_decode::text::Text;
use pbscope_net::security::{AccessKey, Identity};

use crate::access::{config_folder, read_key, unusable};
use crate::arguments::Serve;
use crate::console::{Outcome, Stop};

const MAX_PEM_BYTES: u64 = 64 << 10;

/// Adds what the log should say of them to `remarks`: the fingerprint, and where the key is.
pub(super) fn load(serve: &Serve, remarks: &mut Vec<Text>) -> Result<(Identity, AccessKey), Stop> {
    let folder = serve.state.clone().or_else(|| Some(config_folder()?.join("server")));
    let folder = folder.ok_or_else(|| Stop::WrongCall(Text::new("cli-needs-state")))?;
    // One file for both, so that a crash cannot leave a certificate without its private key.
    let identity_path = folder.join("identity.pem");
    make_once(&identity_path, || {
        let made = rcgen::generate_simple_self_signed(["pbscope".to_owned()]).map_err(io::Error::other)?;
        Ok(made.cert.pem() + &made.signing_key.serialize_pem())
    })?;
    let identity = Identity::from_pem(&read_text(&identity_path, MAX_PEM_BYTES)?)
        .map_err(|error| unusable(&identity_path.display().to_string(), &error))?;
    let key_path = serve.key_file.clone().unwrap_or_else(|| folder.join("access-key"));
    if serve.key_file.is_none() {
        make_once(&key_path, || Ok(format!("{}\n", AccessKey::generate()?.expose())))?;
    }
    remarks.push(Text::new("server-fingerprint").with("fingerprint", identity.fingerprint().to_string()));
    remarks.push(Text::new("server-key-file").with("path", &*key_path));
    Ok((identity, read_key(&key_path)?))
}

fn make_once(path: &Path, make: impl FnOnce() -> io::Result<String>) -> Outcome {
    if !path.try_exists().map_err(FileError::reading(path))? {
        write_privately(path, make().map_err(FileError::writing(path))?.as_bytes())?;
    }
    Ok(())
}
