//! An open serial port that can only be read.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::Duration;

use pbscope_decode::time::Baud;
use serial2::{CharSize, FlowControl, Parity, SerialPort, StopBits};

use super::Cause;
use super::marks::Marks;

const READ_TIMEOUT: Duration = Duration::from_millis(20);

pub(super) struct Port {
    port: SerialPort,
    marks: Marks,
    buffer: Vec<u8>,
}

impl Port {
    /// Opens it for 8E1, at whatever rate it had.
    pub(super) fn open(path: &Path) -> Result<Self, Cause> {
        let mut port = open_for_reading(path)?;
        // Opening has raised RTS, which switches some adapters' transmitters on.
        let has_lines = drop_lines(&port);
        let mut settings = port.get_configuration().map_err(|_| Cause::NotAPort)?;
        // This ends the echo, which would send every byte back onto the bus.
        settings.set_raw();
        settings.set_char_size(CharSize::Bits8);
        settings.set_stop_bits(StopBits::One);
        settings.set_flow_control(FlowControl::None);
        #[cfg(unix)]
        {
            let terminal = settings.as_termios_mut();
            terminal.c_iflag = libc::INPCK | libc::PARMRK;
            terminal.c_cflag |= libc::CREAD | libc::CLOCAL;
        }
        port.set_configuration(&settings)?;
        settings.set_parity(Parity::Even);
        // A pseudo-terminal has neither control lines nor parity.
        if port.set_configuration(&settings).is_err() && has_lines {
            return Err(Cause::NoParity);
        }
        port.set_read_timeout(READ_TIMEOUT)?;
        Ok(Self { port, marks: Marks::default(), buffer: vec![0; 16 * 1024] })
    }

    /// Sets the rate and forgets what arrived at the old one. Some ports take another rate without a word, so it
    /// is read back.
    pub(super) fn tune(&mut self, baud: Baud) -> Result<(), Cause> {
        let mut settings = self.port.get_configuration()?;
        let set = settings.set_baud_rate(baud.get()).and_then(|()| self.port.set_configuration(&settings));
        drop_lines(&self.port);
        let actual = self.port.get_configuration()?.get_baud_rate();
        if set.is_err() || actual.is_ok_and(|actual| actual.abs_diff(baud.get()) > baud.get() / 40) {
            return Err(Cause::Rate(baud));
        }
        self.marks = Marks::default();
        Ok(self.port.discard_input_buffer()?)
    }

    /// Waits a moment for bytes, and appends each with whether it had a parity or framing error.
    pub(super) fn read(&mut self, out: &mut Vec<(u8, bool)>) -> io::Result<()> {
        let count = match self.port.read(&mut self.buffer) {
            Ok(0) => return Err(io::Error::new(ErrorKind::NotConnected, "the port has hung up")),
            Ok(count) => count,
            Err(error)
                if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
            {
                0
            }
            Err(error) => return Err(error),
        };
        let read = self.buffer.get(..count).unwrap_or_default();
        if cfg!(unix) {
            self.marks.decode(read, out);
        } else {
            out.extend(read.iter().map(|&byte| (byte, false)));
        }
        Ok(())
    }
}

/// Returns whether the port has such lines.
fn drop_lines(port: &SerialPort) -> bool {
    port.set_rts(false).is_ok() & port.set_dtr(false).is_ok()
}

/// The system itself refuses a write to such a port.
#[cfg(unix)]
fn open_for_reading(path: &Path) -> Result<SerialPort, Cause> {
    use std::fs::{File, TryLockError};
    use std::os::unix::fs::OpenOptionsExt;

    let opened = File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path);
    let file =
        opened.map_err(|error| if error.kind() == ErrorKind::ResourceBusy { Cause::Busy } else { error.into() })?;
    // Two readers would each get a part of the bytes.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
        return Err(Cause::Busy);
    }
    Ok(std::os::fd::OwnedFd::from(file).into())
}

#[cfg(not(unix))]
fn open_for_reading(path: &Path) -> Result<SerialPort, Cause> {
    // Windows gives a port to one program at a time, and denies it to the others.
    SerialPort::open(path, serial2::KeepSettings)
        .map_err(|error| if error.kind() == ErrorKind::PermissionDenied { Cause::Busy } else { error.into() })
}
