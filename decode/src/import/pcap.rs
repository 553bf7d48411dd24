//! Reads pcap and pcapng that hold a bare frame in each packet.

use std::time::Duration;

use chrono::{DateTime, Local};
use pcap_file::DataLink;
use pcap_file::pcap::{PcapReader, PcapTsResolution};
use pcap_file::pcapng::blocks::enhanced_packet::EnhancedPacketOption;
use pcap_file::pcapng::blocks::interface_description::{InterfaceDescriptionBlock, InterfaceDescriptionOption};
use pcap_file::pcapng::blocks::opt_common::CommonOption;
use pcap_file::pcapng::{Block, PcapNgReader};

use super::sink::{Sink, Stamp};
use super::{Format, Input, Options, Problem, Report};
use crate::files::{EXCERPT, PacketMarks, WITHOUT_TIMES, WRITER_NAME};
use crate::record::Flags;
use crate::text::Text;
use crate::time::Baud;

/// The largest packet or other block.
const MAX_BLOCK_BYTES: usize = 1 << 20;
const MAX_INTERFACES: usize = 10_000;
/// An earlier time stamp counts from the start of the capture, not from 1970.
const FIRST_DATE: Duration = Duration::from_secs(365 * 86_400);

#[derive(Clone, Copy)]
struct Interface {
    link: DataLink,
    baud: Option<Baud>,
    ours: bool,
    timed: bool,
    excerpt: bool,
}

impl Interface {
    fn new(link: DataLink) -> Self {
        Self { link, baud: None, ours: false, timed: true, excerpt: false }
    }

    fn of(block: &InterfaceDescriptionBlock<'_>) -> Self {
        block.options.iter().fold(Self::new(block.linktype), |interface, option| match option {
            InterfaceDescriptionOption::IfSpeed(speed) => {
                Self { baud: u32::try_from(*speed).ok().and_then(Baud::new), ..interface }
            }
            InterfaceDescriptionOption::IfDescription(text) if text.starts_with(WRITER_NAME) => {
                Self { ours: true, timed: !text.ends_with(WITHOUT_TIMES), excerpt: text.contains(EXCERPT), ..interface }
            }
            _ => interface,
        })
    }
}

struct Packets<'a> {
    sink: &'a mut Sink,
    baud: Option<Baud>,
    count: u64,
    /// The packets of other links, and the first such link.
    foreign: Option<(u64, DataLink)>,
    last_time: Option<Duration>,
    /// How often the time has gone back.
    jumps: u64,
    /// The packets that were longer than what is kept of them.
    shortened: u64,
}

impl Packets<'_> {
    /// Returns whether it was a frame.
    fn take(
        &mut self,
        interface: Interface,
        time: Option<Duration>,
        flags: Flags,
        bytes: &[u8],
    ) -> Result<bool, Problem> {
        self.count += 1;
        if !matches!(interface.link, DataLink::PROFIBUS_DL | DataLink::USER0) {
            self.foreign.get_or_insert((0, interface.link)).0 += 1;
            return Ok(false);
        } else if bytes.is_empty() {
            return Ok(false);
        }
        self.sink.writer.description_mut().excerpt |= interface.excerpt;
        let time = time.filter(|_| interface.timed);
        self.jumps += u64::from(time.is_some() && time < self.last_time);
        self.last_time = time.or(self.last_time);
        if self.sink.writer.frames() == 0 && time > Some(FIRST_DATE) {
            let date = time.and_then(|time| DateTime::from_timestamp_secs(i64::try_from(time.as_secs()).ok()?));
            self.sink.epoch = date.map(|date| DateTime::UNIX_EPOCH.with_timezone(date.with_timezone(&Local).offset()));
        }
        let stamp = Stamp {
            ns: time.map(|time| i64::try_from(time.as_nanos()).unwrap_or(i64::MAX)),
            baud: self.baud.or(interface.baud),
        };
        // Nothing says whether another program has stamped a frame's start, its end or its arrival.
        let estimated = if interface.ours || time.is_none() { Flags::NONE } else { Flags::ESTIMATED_TIME };
        self.sink.push(stamp, flags | estimated, bytes).map(|()| true)
    }
}

pub(super) fn read(input: &Input<'_>, options: &Options, sink: &mut Sink, report: &mut Report) -> Result<(), Problem> {
    let mut packets =
        Packets { sink, baud: options.baud, count: 0, foreign: None, last_time: None, jumps: 0, shortened: 0 };
    let flaw = if report.format == Format::Pcap {
        classic(input, &mut packets)?
    } else {
        next_generation(input, &mut packets)?
    };
    let flaw = flaw.map(|detail| Text::new("import-pcap-damaged").with("count", packets.count).with("detail", detail));
    let link = |link: DataLink| format!("{} ({link:?})", u32::from(link));
    match (packets.sink.writer.frames(), packets.foreign, flaw) {
        (0, Some((_, other)), _) => Err(Text::new("import-pcap-link").with("link", link(other)).into()),
        (0, None, Some(flaw)) => Err(flaw.into()),
        (_, foreign, flaw) => {
            let foreign = foreign
                .map(|(count, other)| Text::new("import-pcap-foreign").with("count", count).with("link", link(other)));
            let counted = [("import-time-jumps", packets.jumps), ("import-pcap-shortened", packets.shortened)];
            let counted = counted
                .into_iter()
                .filter(|(_, count)| *count > 0)
                .map(|(id, count)| Text::new(id).with("count", count));
            report.notices.extend(foreign.into_iter().chain(counted).chain(flaw));
            Ok(())
        }
    }
}

/// Returns why the rest of the file cannot be read, if it cannot.
fn classic(input: &Input<'_>, packets: &mut Packets<'_>) -> Result<Option<String>, Problem> {
    let mut reader = match PcapReader::with_capacity(input.open()?, MAX_BLOCK_BYTES) {
        Ok(reader) => reader,
        Err(error) => return Ok(Some(error.to_string())),
    };
    let header = reader.header();
    let fraction_ns = if header.ts_resolution == PcapTsResolution::MicroSecond { 1000 } else { 1 };
    while let Some(packet) = reader.next_raw_packet() {
        let packet = match packet {
            Ok(packet) => packet,
            Err(error) => return Ok(Some(error.to_string())),
        };
        let time =
            Duration::from_secs(packet.ts_sec.into()) + Duration::from_nanos(u64::from(packet.ts_frac) * fraction_ns);
        packets.shortened += u64::from(packet.orig_len > packet.incl_len);
        packets.take(Interface::new(header.datalink), Some(time), Flags::NONE, &packet.data)?;
    }
    Ok(None)
}

fn next_generation(input: &Input<'_>, packets: &mut Packets<'_>) -> Result<Option<String>, Problem> {
    let mut reader = match PcapNgReader::with_capacity(input.open()?, MAX_BLOCK_BYTES) {
        Ok(reader) => reader,
        Err(error) => return Ok(Some(error.to_string())),
    };
    let mut interfaces: Vec<Interface> = Vec::new();
    while let Some(block) = reader.next_block() {
        match block.map(|(block, _)| block) {
            Err(error) => return Ok(Some(error.to_string())),
            Ok(Block::SectionHeader(_)) => interfaces.clear(),
            Ok(Block::InterfaceDescription(_)) if interfaces.len() >= MAX_INTERFACES => {
                return Ok(Some(format!("more than {MAX_INTERFACES} interfaces")));
            }
            Ok(Block::InterfaceDescription(block)) => interfaces.push(Interface::of(&block)),
            Ok(Block::SimplePacket(packet)) if let Some(&interface) = interfaces.first() => {
                let bytes = packet.data.get(..packet.original_len as usize).unwrap_or(&packet.data);
                packets.take(interface, None, Flags::NONE, bytes)?;
            }
            Ok(Block::EnhancedPacket(packet))
                if let Some(&interface) = interfaces.get(packet.interface_id as usize) =>
            {
                packets.shortened += u64::from(packet.original_len as usize > packet.data.len());
                let (mut flags, mut comment) = (Flags::NONE, None);
                for option in &packet.options {
                    match option {
                        EnhancedPacketOption::Flags(word) => flags = flags | PacketMarks(*word).flags(interface.ours),
                        EnhancedPacketOption::DropCount(1..) => flags = flags | Flags::LOST_BEFORE,
                        EnhancedPacketOption::Common(CommonOption::Comment(text)) => comment = Some(text),
                        _ => {}
                    }
                }
                if packets.take(interface, Some(packet.timestamp), flags, &packet.data)? {
                    comment.into_iter().for_each(|text| packets.sink.bookmark(text));
                }
            }
            Ok(_) => {}
        }
    }
    Ok(None)
}
