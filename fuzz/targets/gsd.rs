//! Any bytes as a GSD file, with which a slave is then started.
#![no_main]

use std::sync::Arc;

use pbscope_decode::device::Catalog;
use pbscope_decode::files::Description;
use pbscope_decode::gsd::{Device, Library};
use pbscope_decode::protocol::dp::Parameters;
use pbscope_fuzz::{analyse, file, with_envelopes};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(device) = Device::parse(input) else { return };
    let (modules, mut library) = (device.default_modules(), Library::default());
    let config: Vec<u8> = modules.iter().flat_map(|module| module.config.clone()).collect();
    let parameters = Parameters::locking(device.ident, None, &device.default_parameters(&modules)).to_bytes();
    let diagnosis = [&[8, 4, 0, 1][..], &device.ident.to_be_bytes(), &input[input.len().saturating_sub(12)..]].concat();
    let mut frames = Vec::new();
    for (head, data) in [
        ([0x83, 0x81, 0x6D, 61, 62], parameters),
        ([0x83, 0x81, 0x5D, 62, 62], config),
        ([0x81, 0x83, 0x08, 62, 60], diagnosis),
    ] {
        let data = &data[..data.len().min(244)];
        frames.extend([&[5 + data.len() as u8], &head[..], data].concat());
    }
    frames.extend([7, 3, 1, 0x7D, 1, 2, 3, 4, 7, 1, 3, 0x08, 1, 2, 3, 4]);
    if library.add(&file("fuzz.gsd", input), || true).is_ok() {
        let catalog = Catalog::new(Arc::new(library), "en", Default::default());
        analyse(&with_envelopes(&frames), &Description::default(), Arc::new(catalog));
    }
});
