//! The serial ports of this computer.

use std::fs;
use std::path::{Path, PathBuf};

/// A serial port.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortInfo {
    /// The system's name for it.
    pub path: PathBuf,
    /// A name that tells the adapter's make and stays the same when it is plugged in again. Linux has these.
    pub stable_path: Option<PathBuf>,
}

/// The serial ports, USB adapters first where the system tells them apart. No port is opened.
pub fn ports() -> Vec<PortInfo> {
    with_stable_paths(serial2::SerialPort::available_ports().unwrap_or_default(), Path::new("/dev/serial/by-id"))
}

fn with_stable_paths(paths: Vec<PathBuf>, folder: &Path) -> Vec<PortInfo> {
    let links: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    let describe = |path: PathBuf| {
        let stable_path = links.iter().find(|link| fs::canonicalize(link).is_ok_and(|target| target == path)).cloned();
        PortInfo { path, stable_path }
    };
    let mut ports: Vec<_> = paths.into_iter().map(describe).collect();
    // By length first, so that COM3 stands before COM10.
    ports.sort_by_key(|port| (port.stable_path.is_none(), port.path.as_os_str().len(), port.path.clone()));
    ports
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn an_adapter_with_a_stable_name_comes_first() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap();
        let [plain, usb, by_id] = ["ttyS0", "ttyUSB0", "by-id"].map(|name| root.join(name));
        fs::write(&usb, "").unwrap();
        fs::create_dir(&by_id).unwrap();
        std::os::unix::fs::symlink("../ttyUSB0", by_id.join("usb-maker")).unwrap();
        assert_eq!(
            with_stable_paths(vec![plain.clone(), usb.clone()], &by_id),
            [
                PortInfo { path: usb, stable_path: Some(by_id.join("usb-maker")) },
                PortInfo { path: plain, stable_path: None }
            ]
        );
    }
}
