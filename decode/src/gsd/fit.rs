//! Finds the modules of a GSD file that a configuration is made of.
//!
//! One module may have several identifiers, and several modules the same ones. The user parameters often tell
//! those apart, so the search runs over both at once.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Device, Module};
use crate::protocol::dp;

/// Past so many steps, the parameters are left out of the search.
const MAX_STEPS: usize = 500_000;

/// So many modules that fit equally well are kept.
const MAX_ALIKE: usize = 32;

/// One module of a configuration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Placed {
    pub(crate) config: Range<usize>,
    /// The modules of the file that fit equally well; none for an identifier that the file lacks.
    pub(crate) modules: Vec<usize>,
    /// Its bytes among the user parameters, if those fit.
    pub(crate) parameters: Option<Range<usize>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fit {
    pub(crate) placed: Vec<Placed>,
    /// The lower, the better: unknown identifiers, whether the parameters were left out, their differing bytes.
    pub(crate) flaws: (usize, bool, usize),
}

/// How far the search is in the configuration and in the parameters.
type Place = (usize, usize);
/// Unknown identifiers, differing parameter bytes, modules.
type Cost = (usize, usize, usize);

pub(crate) fn fit(device: &Device, config: &[u8], user: Option<&[u8]>) -> Fit {
    let plain = search(device, config, None).unwrap_or_default();
    let whole = user.and_then(|user| search(device, config, Some(user))).filter(|whole| whole.flaws.0 <= plain.flaws.0);
    let mut fit = whole.unwrap_or(plain);
    for (placed, slot) in fit.placed.iter_mut().zip(&device.slots) {
        let takes = |&at: &usize| {
            let reference = device.modules.get(at).and_then(|module| module.reference).map(i64::from);
            reference.is_some_and(|number| {
                slot.default == number || slot.allowed.iter().any(|range| range.contains(&number))
            })
        };
        if placed.modules.iter().any(takes) {
            placed.modules.retain(takes);
        }
    }
    for placed in &mut fit.placed {
        placed.modules.truncate(MAX_ALIKE);
        placed.modules.shrink_to_fit();
    }
    fit
}

/// The size of a module's parameters, and how many of their constant bytes differ from the start of `rest`.
fn compare(module: &Module, rest: &[u8]) -> Option<(usize, usize)> {
    module.parameter_parts().try_fold((0, 0), |(size, differences), part| {
        let end = size + part.constant.len();
        Some((end, differences + part.differences(rest.get(size..end)?)))
    })
}

fn search(device: &Device, config: &[u8], user: Option<&[u8]>) -> Option<Fit> {
    let start = (0, user.map_or(0, |_| device.parameters.constant.len()));
    let differences = user.map_or(0, |user| device.parameters.differences(user));
    let mut best: BTreeMap<Place, (Cost, Place, Vec<usize>)> =
        [(start, ((0, differences, 0), start, Vec::new()))].into();
    let mut steps = 0;
    for identifier in dp::modules(config) {
        let (at, rest) = (identifier.bytes.start, config.get(identifier.bytes.start..)?);
        let fits = |(_, module): &(usize, &Module)| !module.config.is_empty() && rest.starts_with(&module.config);
        let candidates: Vec<_> = device.modules.iter().enumerate().filter(fits).collect();
        let reached: Vec<_> = best.range((at, 0)..(at + 1, 0)).map(|(place, (cost, ..))| (*place, *cost)).collect();
        steps += reached.len() * candidates.len();
        if steps > MAX_STEPS && user.is_some() {
            return None;
        }
        for (from, (unknown, differing, count)) in reached {
            let known = candidates.iter().filter_map(|&(index, module)| {
                let (size, more) = user.map_or(Some((0, 0)), |user| compare(module, user.get(from.1..)?))?;
                Some(((at + module.config.len(), from.1 + size), (unknown, differing + more, count + 1), Some(index)))
            });
            for (to, cost, module) in
                known.chain([((identifier.bytes.end, from.1), (unknown + 1, differing, count + 1), None)])
            {
                let way = best.entry(to).or_insert((cost, from, Vec::new()));
                if cost < way.0 {
                    *way = (cost, from, Vec::new());
                }
                way.2.extend(module.filter(|_| (cost, from) == (way.0, way.1)));
            }
        }
    }
    let mut place = (config.len(), user.map_or(0, <[u8]>::len));
    let ((unknown, differing, _), mut placed) = (best.get(&place)?.0, Vec::new());
    while place != start {
        let (_, from, modules) = best.remove(&place)?;
        placed.push(Placed { config: from.0..place.0, modules, parameters: user.map(|_| from.1..place.1) });
        place = from;
    }
    placed.reverse();
    Some(Fit { placed, flaws: (unknown, user.is_none(), differing) })
}
