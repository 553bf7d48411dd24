//! Parameters as tags.

use std::collections::{BTreeMap, BTreeSet};

use super::layout::Format;
use super::line::Line;
use super::model::Device;
use crate::config::ParameterPath;
use crate::service::Plant;
use crate::settings::under;
use crate::tags::{Info, Kind, Quality, Reading, TagId};
use crate::time::Moment;

/// Its value, and its unit.
fn read(device: &Device, path: &ParameterPath) -> Result<(Reading, String), Quality> {
    let block = match device.block(&path.block) {
        _ if device.is_stale() => return Err(Quality::StationLost),
        None if device.blocks.is_empty() => return Err(Quality::Waiting),
        block => block.ok_or(Quality::Misfit)?,
    };
    let entry = block.find(&path.parameter).ok_or(Quality::Misfit)?;
    let (elements, record) = (&entry.parameter.elements, entry.record.ok_or(Quality::Waiting)?);
    let element = elements
        .iter()
        .find(|element| element.is_number() && path.element.as_ref().is_none_or(|name| *name == element.name));
    let (element, data) = element.zip(entry.data()).ok_or(Quality::Misfit)?;
    let status = elements
        .iter()
        .find(|status| status.format == Format::Status && element.name == "Value")
        .and_then(|status| status.of(data).first());
    let quality = status.map_or(Quality::Good, |status| Quality::of_status(*status));
    let value = element
        .number(element.of(data))
        .filter(|value| value.is_finite() && !quality.is_bad())
        .ok_or(Quality::DeviceFailure)?;
    Ok((Reading { time: record.time, value: Some(value), quality }, block.unit_of(element)))
}

/// The tags of one bus, each with its unit and the time of its last value.
#[derive(Default)]
pub(super) struct ParameterTags(BTreeMap<String, (TagId, String, Moment)>);

impl ParameterTags {
    pub(super) fn follow(&mut self, plant: &Plant, line: &Line) {
        let (definitions, mut tagged, mut devices) = (plant.settings.definitions(), BTreeSet::new(), BTreeMap::new());
        let own = under(&definitions, &line.bus);
        let own: BTreeMap<_, _> =
            own.filter_map(|(name, tag)| Some((name, tag.address().zip(tag.parameter.as_ref())?))).collect();
        // A definition that has become one of the cyclic data now belongs to the bus.
        let gone = self
            .0
            .extract_if(.., |name, _| !own.contains_key(name))
            .filter(|(name, _)| !definitions.contains_key(name));
        gone.for_each(|(_, (id, ..))| plant.tags.remove(id, Moment::now()));
        for (name, (address, path)) in own {
            tagged.insert((address, path.block.clone(), path.parameter.clone()));
            let device = devices.entry(address).or_insert_with(|| line.device(address));
            // While a changed block is read again, a value and its unit may not belong together.
            if device.as_ref().is_some_and(|device| device.unread > 0) && self.0.contains_key(name) {
                continue;
            }
            let (found, known) =
                (device.as_ref().map_or(Err(Quality::Waiting), |device| read(device, path)), self.0.get(name).cloned());
            let unit = found
                .as_ref()
                .map(|(_, unit)| unit)
                .ok()
                .or(known.as_ref().map(|(_, unit, _)| unit))
                .cloned()
                .unwrap_or_default();
            let Some(id) = plant.tags.declare(Info::new(name.clone(), Kind::Float, &unit)) else { continue };
            let reading = found.map_or_else(|quality| Reading::bad(Moment::now(), quality), |(reading, _)| reading);
            let last = known.map(|(.., time)| time).unwrap_or_default();
            // A value from before the tag's last bad time has not been read again yet.
            if reading.time > last {
                plant.tags.update([(id, reading)]);
            }
            let is_news =
                !reading.quality.is_bad() || plant.tags.get(name).is_some_and(|tag| tag.reading.time >= reading.time);
            self.0.insert(name.clone(), (id, unit, if is_news { last.max(reading.time) } else { last }));
        }
        line.state().tagged = tagged;
    }
}
