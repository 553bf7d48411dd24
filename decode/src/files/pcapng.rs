//! Writes pcapng, with an interface for each baud rate and our flags among each packet's.

use std::io::{self, Write};
use std::time::Duration;

use pcap_file::DataLink;
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::{EnhancedPacketBlock, EnhancedPacketOption};
use pcap_file::pcapng::blocks::interface_description::{
    InterfaceDescriptionBlock, InterfaceDescriptionOption, InterfaceTsResolution,
};
use pcap_file::pcapng::blocks::opt_common::CommonOption;

use super::Description;
use crate::protocol::Frame;
use crate::protocol::fdl::DamageReason;
use crate::record::Flags;
use crate::time::Baud;

/// The description of our interfaces starts with it, which tells that the spare flags are ours.
pub(crate) const WRITER_NAME: &str = "PROFIBUS by pbscope";
/// The description holds it if frames were left out on purpose.
pub(crate) const EXCERPT: &str = ", an excerpt";
/// The description ends with it if the time stamps mean nothing.
pub(crate) const WITHOUT_TIMES: &str = ", without times";

/// A packet's flags word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PacketMarks(pub(crate) u32);

impl PacketMarks {
    const CRC_ERROR: u32 = 1 << 24;
    /// The standard's symbol error, then three of the bits that it leaves to each link layer.
    const BITS: [(Flags, u32); 4] = [
        (Flags::LINE_ERROR, 1 << 31),
        (Flags::ESTIMATED_TIME, 1 << 16),
        (Flags::LOST_BEFORE, 1 << 17),
        (Flags::TRIGGER, 1 << 18),
    ];

    fn of(frame: &Frame<'_>) -> Self {
        let own: u32 = Self::BITS.iter().filter(|(flag, _)| frame.flags().has(*flag)).map(|(_, bit)| bit).sum();
        let bad_sum = frame.damage().is_some_and(|damage| damage.reason() == DamageReason::Checksum);
        Self(own | if bad_sum { Self::CRC_ERROR } else { 0 })
    }

    pub(crate) fn flags(self, written_by_us: bool) -> Flags {
        let known = Self::BITS.iter().take(if written_by_us { Self::BITS.len() } else { 1 });
        known.filter(|(_, bit)| self.0 & bit != 0).fold(Flags::NONE, |flags, (flag, _)| flags | *flag)
    }
}

/// Writes frames as pcapng, link type 257. A bookmark becomes a packet's comment.
pub struct PcapngWriter<'a, W: Write> {
    writer: PcapNgWriter<W>,
    description: &'a Description,
    /// The rate of each interface so far.
    rates: Vec<Option<Baud>>,
}

impl<'a, W: Write> PcapngWriter<'a, W> {
    /// Starts the file for frames of the recording with this description.
    pub fn new(out: W, description: &'a Description) -> io::Result<Self> {
        let mut writer = Self { writer: PcapNgWriter::new(out).map_err(plain)?, description, rates: Vec::new() };
        writer.interface(description.timebase.baud())?;
        Ok(writer)
    }

    /// Adds a frame.
    pub fn write(&mut self, frame: &Frame<'_>) -> io::Result<()> {
        let Description { timebase, start, bookmarks, .. } = self.description;
        let start_ns = start.and_then(|start| u64::try_from(start.timestamp_nanos_opt()?).ok()).unwrap_or(0);
        let time_ns = timebase.at(frame.time_bits()).ns().map_or(0, |ns| ns.saturating_add(start_ns));
        let marks = Some(PacketMarks::of(frame).0).filter(|&word| word != 0).map(EnhancedPacketOption::Flags);
        // An option holds less than 64 KiB.
        let comment = bookmarks.get(&frame.no()).map(|text| text.chars().take(16_000).collect::<String>());
        let comment = comment.map(|text| EnhancedPacketOption::Common(CommonOption::Comment(text.into())));
        let packet = EnhancedPacketBlock {
            interface_id: self.interface(timebase.baud_at(frame.time_bits()))?,
            timestamp: Duration::from_nanos(time_ns),
            original_len: frame.bytes().len() as u32,
            data: frame.bytes().into(),
            options: marks.into_iter().chain(comment).collect(),
        };
        self.writer.write_pcapng_block(packet).map(drop).map_err(plain)
    }

    fn interface(&mut self, baud: Option<Baud>) -> io::Result<u32> {
        if let Some(known) = self.rates.iter().position(|rate| *rate == baud) {
            return Ok(known as u32);
        }
        let ending = if self.description.timebase.knows_seconds() { "" } else { WITHOUT_TIMES };
        let excerpt = if self.description.leaves_frames_out() { EXCERPT } else { "" };
        let mut interface = InterfaceDescriptionBlock::new(DataLink::PROFIBUS_DL, 256);
        interface
            .options
            .push(InterfaceDescriptionOption::IfDescription(format!("{WRITER_NAME}{excerpt}{ending}").into()));
        interface.options.push(InterfaceDescriptionOption::IfTsResol(InterfaceTsResolution::NANO));
        interface.options.extend(baud.map(|baud| InterfaceDescriptionOption::IfSpeed(baud.get().into())));
        self.writer.write_pcapng_block(interface).map_err(plain)?;
        self.rates.push(baud);
        Ok(self.rates.len() as u32 - 1)
    }
}

/// The system's own error where there is one, so that a full disk is named as such.
fn plain(error: impl std::error::Error + Send + Sync + 'static) -> io::Error {
    let mut causes = std::iter::successors(error.source(), |cause| cause.source());
    match causes.find_map(|cause| cause.downcast_ref::<io::Error>()) {
        Some(cause) => io::Error::new(cause.kind(), cause.to_string()),
        None => io::Error::other(error),
    }
}
