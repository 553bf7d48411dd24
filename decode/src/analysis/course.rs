//! The cycle time of each slave and the token rotation of each master over a recording, for a report.

use std::collections::BTreeMap;

use super::buckets::{Buckets, Merge};
use super::{Role, Statistics};
use crate::protocol::{Frame, Kind, Service};

#[derive(Clone, Debug, Default)]
struct Extremes(Option<(u64, u64)>);

impl Merge for Extremes {
    fn merge(&mut self, later: &Self) {
        self.0 = self.0.into_iter().chain(later.0).reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)));
    }
}

/// One station's times, in the ticks of its recording.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Course {
    /// The station.
    pub address: u8,
    /// A master's times are its token rotation, a slave's its cycle.
    pub role: Role,
    /// For stretches of equal length: the start, and the least and the greatest time that ended in it.
    pub points: Vec<(u64, u64, u64)>,
}

/// Gathers each station's [`Course`] in flat memory.
#[derive(Clone, Debug, Default)]
pub struct Courses(BTreeMap<(Role, u8), Buckets<Extremes>>);

impl Courses {
    /// Takes in a frame that the statistics have just seen.
    #[inline]
    pub fn observe(&mut self, frame: &Frame<'_>, statistics: &Statistics) {
        let Some(station) = frame.da().and_then(|address| statistics.station(address)) else { return };
        let (role, times) = match frame.kind() {
            Kind::Token => (Role::Master, station.rotation()),
            Kind::Request(Service::DataExchange) => (Role::Slave, station.cycle()),
            _ => return,
        };
        let Some(ticks) = times.and_then(|times| times.ended_by(frame.no())) else { return };
        let buckets = self.0.entry((role, station.address)).or_insert_with(|| Buckets::new(0));
        let bucket = buckets.at(statistics.timebase().ticks_between(0, frame.time_bits()));
        bucket.into_iter().for_each(|bucket| bucket.merge(&Extremes(Some((ticks, ticks)))));
    }

    /// The masters' and then the slaves', each in at most so many stretches.
    pub fn all(&self, most: usize) -> impl Iterator<Item = Course> {
        self.0.iter().map(move |(&(role, address), buckets)| {
            let buckets: Vec<_> = buckets.iter().collect();
            let point = |group: &[(u64, &Extremes)]| {
                let mut all = Extremes::default();
                group.iter().for_each(|(_, extremes)| all.merge(extremes));
                all.0.zip(group.first()).map(|((least, greatest), (start, _))| (*start, least, greatest))
            };
            Course {
                address,
                role,
                points: buckets.chunks(buckets.len().div_ceil(most.max(1)).max(1)).filter_map(point).collect(),
            }
        })
    }
}
